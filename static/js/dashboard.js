import { watch } from "./watched.js";

watch();
