"""The common zeros of polynomials: complex ones by ideals, and real ones by signs."""
