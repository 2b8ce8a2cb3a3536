from axe_playwright_python.sync_playwright import Axe

from offsets.models import Link

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def open_as_owner(page, inventory):
    page.goto(inventory.links.get(role=Link.Role.OWNER).get_absolute_url())


def barriers(page):
    """What axe finds against WCAG 2.2 AA, and whether the page scrolls sideways."""
    # Preloading would copy an imported stylesheet into a style element, which the CSP refuses.
    options = {"runOnly": WCAG_22_AA, "preload": False, "resultTypes": ["violations"]}
    found = [
        (v["id"], v["nodes"][0]["html"]) for v in Axe().run(page, options=options).response["violations"]
    ]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [*found, *([("sideways", page.url)] if too_wide else [])]
