import re
import tomllib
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


def test_code_that_the_manual_quotes_is_in_its_file():
    page = Path("docs/development.md").read_text()
    quotes = re.findall(r"^From \[`([^`]*)`][^\n]*\n\n```rust\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    assert len(quotes) == page.count("```rust") > 3
    for path, code in quotes:
        assert " ".join(code.split()) in " ".join(Path(path).read_text().split()), path


def test_the_manual_says_what_each_crate_uses():
    rows = re.findall(
        r"^\| `(\w+)` \|[^|]*\|([^|]*)\|$", Path("docs/development.md").read_text(), re.MULTILINE
    )
    stated = {name: set(re.findall(r"`(\w+)`", uses)) for name, uses in rows}
    crates = {
        path.parent.name: tomllib.loads(path.read_text()) for path in Path("crates").glob("*/Cargo.toml")
    }
    assert stated == {
        name: it["dependencies"].keys() & crates.keys() - {"base"} for name, it in crates.items()
    }
