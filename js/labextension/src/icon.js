import { LabIcon } from "@jupyterlab/ui-components";

/** Two survival curves that part. */
export const icon = new LabIcon({
  name: "sysurv-widget:curves",
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24"
      fill="none" stroke-width="2.2" stroke-linejoin="round">
    <path class="jp-icon3" stroke="#616161" d="M2 3h9v3h6v3h6"/>
    <path stroke="#d55e00" d="M2 3h3v7h5v6h5v5h8"/>
  </svg>`,
});
