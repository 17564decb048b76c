import { filter } from "./filter.js";

filter(document.querySelector(".filters"), [...document.querySelectorAll("#wires tbody tr")]);
