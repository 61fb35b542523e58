"""What teachers and students see of the work done."""
