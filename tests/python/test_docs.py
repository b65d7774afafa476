import re
from pathlib import Path

FOLDERS = ["bindings", "docs", "examples", "godot-sample", "models", "tests", "unity-sample"]
PAGES = [Path("README.md"), *(page for it in FOLDERS for page in Path(it).rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]


def test_every_link_leads_to_a_file_and_a_heading():
    links = [
        (page, page.parent / (file or page.name), anchor)
        for page in PAGES
        if "addons" not in page.parts
        for file, anchor in re.findall(r"]\(([^)#:]*)(?:#([^)]+))?\)", prose(page))
    ]
    dead = [it for it in links if not it[1].exists() or it[2] and it[2] not in anchors(it[1])]
    assert len(links) > 100 and dead == []
