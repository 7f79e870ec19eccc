// The helpers borrowed from the players' JavaScript, which the build finds in widgets/js.

declare module "players/dom.js" {
  export function element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes?: Record<string, string>,
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Tag];
}

declare module "players/unpack.js" {
  export function fromBase64(text: string): Uint8Array<ArrayBuffer>;
}
