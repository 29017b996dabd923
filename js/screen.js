// The explorer's screen in Jupyter, less its two bqplot figures.
export { widget as default } from "./hosts/jupyter.js";
