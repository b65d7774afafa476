"""An independent reader opens the Tiled maps that we write."""

import pytest
import pytiled_parser

import levelsmith as lsm


@pytest.mark.parametrize("kind", ["tmx", "tmj"])
@pytest.mark.parametrize("writer", ["command", "python"])
def test_another_reader_finds_our_levels_and_their_tiles(levelsmith, tmp_path, kind, writer):
    path, levels = tmp_path / f"é & co.{kind}", lsm.Generator("zelda").generate_batch(0, 3)
    if writer == "command":
        levelsmith("generate", "zelda", "--count", 3, "--out", path)
    else:
        levels.problem.write_map(path, levels)
    theirs = pytiled_parser.parse_map(path)
    assert [layer.data for layer in theirs.layers] == (levels.tiles + 1).tolist()
    assert [layer.visible for layer in theirs.layers] == [True, False, False]
    assert [tile.class_ for tile in theirs.tilesets[1].tiles.values()] == list(levels.problem.tiles)
    if writer == "command":
        assert (tmp_path / theirs.tilesets[1].image).read_bytes().startswith(b"\x89PNG")
    assert (levels.problem.read(path) == levels.tiles).all()
    assert (levels.problem.read(path.read_bytes(), numbers="*=door", layer="Level 2")[0] == 4).all()
