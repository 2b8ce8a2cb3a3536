from axe_playwright_python.sync_playwright import Axe

from offsets.models import Link

# axe's usual rules hold all that it checks of WCAG 2.2 AA but this one, and good practice besides.
MORE_RULES = {"target-size": {"enabled": True}}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def open_as_owner(page, inventory):
    page.goto(inventory.links.get(role=Link.Role.OWNER).get_absolute_url())


def barriers(page):
    """What axe finds, and whether the page scrolls sideways."""
    # Preloading would copy an imported stylesheet into a style element, which the CSP refuses.
    options = {"rules": MORE_RULES, "preload": False, "resultTypes": ["violations"]}
    found = [
        (v["id"], v["nodes"][0]["html"]) for v in Axe().run(page, options=options).response["violations"]
    ]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [*found, *([("sideways", page.url)] if too_wide else [])]
