import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["src/Cli/Report/page/*.js"], languageOptions: { sourceType: "script", globals: { ...globals.browser, d3: "readonly", Plot: "readonly" } } },
  { files: ["tests/browser/*.mjs", "bench/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
