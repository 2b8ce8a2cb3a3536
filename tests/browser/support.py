from axe_playwright_python.sync_playwright import Axe

from offsets.models import Link

# axe's usual rules hold all that it checks of WCAG 2.2 AA but this one, and good practice besides.
MORE_RULES = {"target-size": {"enabled": True}}
BARRIERS = """async (options) => {
  const found = (await axe.run(options)).violations.map((rule) => [rule.id, rule.nodes[0].html]);
  if (document.documentElement.scrollWidth <= innerWidth) return found;
  const juts = (element) => !element.closest(".scroll") && element.getBoundingClientRect().right > innerWidth;
  return [...found, ["sideways", [...document.querySelectorAll("main *")].findLast(juts)?.outerHTML]];
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def open_as_owner(page, inventory):
    page.goto(inventory.links.get(role=Link.Role.OWNER).get_absolute_url())


def barriers(page, **options):
    """What axe finds, and what makes the page scroll sideways."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    # Preloading would copy an imported stylesheet into a style element, which the CSP refuses.
    options = {"rules": MORE_RULES, "preload": False, "resultTypes": ["violations"], **options}
    return page.evaluate(BARRIERS, options)
