"""axe-core's serious and critical findings, without asking it the same question twice."""

from axe_playwright_python.sync_playwright import Axe

COLOUR_RULES = ["color-contrast", "link-in-text-block"]  # no other rule depends on the theme

_STRUCTURE = """async (colourRules) => {
    const slight = ({ impact }) => ["minor", "moderate"].includes(impact);
    const off = [...axe._audit.rules.filter(slight).map(({ id }) => id), ...colourRules];
    const rules = Object.fromEntries(off.map((id) => [id, { enabled: false }]));
    return (await axe.run({ rules, resultTypes: ["violations"], preload: false })).violations;
}"""

# A look is an element's tag, classes and type, with the colours of it and of all that hold it.
_COLOURS = """async ([runOnly, legible]) => {
    const examples = new Map(), known = new Set(legible);
    const hasText = (e) => e.localName !== "math" && [...e.childNodes].some(
        (node) => node.nodeType === Node.TEXT_NODE && /\\w/.test(node.data));
    function gather(e, layers) {
        const s = getComputedStyle(e);
        if (s.display === "none") return;
        const layer = [s.color, s.backgroundColor, s.backgroundImage, s.opacity].join();
        if (layer !== layers.at(-1)) layers = [...layers, layer];
        const link = e.localName === "a";
        if ((link || e.value || hasText(e)) && e.checkVisibility({ visibilityProperty: true })) {
            const look = [e.localName, e.classList, e.matches(":disabled"), s.fontSize,
                s.fontWeight, link && [s.textDecorationLine, hasText(e.parentElement)],
                e.textContent.trim().length === 1, layers].join();
            if (!known.has(look)) examples.set(look, [...examples.get(look) ?? [], e].slice(0, 3));
        }
        for (const child of e.children) gather(child, layers);
    }
    // An answer fades in when it is opened, and again when it is put back below.
    for (const fade of document.getAnimations()) fade.cancel();
    gather(document.body, []);
    if (!examples.size) return [[], []];
    const chosen = [...examples.values()].flat();
    // axe would map every block, so those with no example and no style sheet are set aside.
    const aside = [...document.querySelectorAll("article section > :not(section, style)")]
        .filter((block) => !block.querySelector("style") && !chosen.some((e) => block.contains(e)))
        .map((block) => [block, new Comment()]);
    for (const [block, place] of aside) block.replaceWith(place);
    const options = { runOnly, elementRef: true, preload: false };
    const { violations, incomplete } = await axe.run(chosen, options);
    for (const [block, place] of aside) place.replaceWith(block);
    const among = (rules) => new Set(rules.flatMap(({ nodes }) => nodes.map((n) => n.element)));
    const [failed, unsure] = [among(violations), among(incomplete)];
    const clear = (all) => !all.some((e) => failed.has(e)) && !all.every((e) => unsure.has(e));
    return [violations, [...examples].filter(([, all]) => clear(all)).map(([look]) => look)];
}"""

# A formula becomes an empty box of its size, and a token stays only if it is the first of its kind.
_THIN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const looks = new Set();
    const repeats = all("article pre span:not(:has(*))").filter((token) => {
        const boxes = [];
        for (let e = token; e.localName !== "article"; e = e.parentElement) boxes.push(e.className);
        const look = `${boxes} ${token.style.cssText} ${token.checkVisibility()}`;
        return looks.has(look) || (/\\w/.test(token.textContent) && !looks.add(look));
    });
    const sizes = all("mjx-math").map((e) => [e, e.getBoundingClientRect()]);
    for (const token of repeats) token.replaceWith(token.textContent);
    for (const [e, { width, height }] of sizes) {
        e.replaceChildren();
        e.style.cssText = `display: inline-block; width: ${width}px; height: ${height}px`;
    }
    for (const e of all("mjx-assistive-mml math")) e.replaceChildren(e.textContent);
    for (const e of all("article pre")) e.normalize();
}"""


def thin(page):
    """Take out three elements in four: the glyphs of maths, and most tokens of code."""
    page.evaluate(_THIN)


def structure_findings(page):
    """By every rule but those for colour."""
    return _serious(_with_axe(page).evaluate(_STRUCTURE, COLOUR_RULES))


def colour_findings(page, legible):
    """For three examples of each look that is not in the set ``legible``, which gains those that
    pass. A colour costs axe far more than any other rule, and the pages share most of theirs."""
    violations, passed = _with_axe(page).evaluate(_COLOURS, [COLOUR_RULES, list(legible)])
    legible.update(passed)
    return _serious(violations)


def findings_in_both_themes(page, legible):
    """The colour findings of each. The page is left in the light."""
    found = {}
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        page.wait_for_selector(f"html[data-theme={theme}]")
        found[theme] = colour_findings(page, legible)
    return found


def _with_axe(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    return page


def _serious(violations):
    return [
        f"{rule['id']}: {node['html'][:120]}\n{node['failureSummary']}"
        for rule in violations
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]
