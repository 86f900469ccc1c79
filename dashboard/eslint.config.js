import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // The type checker knows the browser's names.
      "no-undef": "off",
      curly: "error",
      eqeqeq: "error",
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Users' text must stay text: use make()." },
        { property: "insertAdjacentHTML", message: "Users' text must stay text: use make()." },
      ],
    },
  },
];
