using System;
using System.Collections.Generic;
using UnityEngine;
using UnityEngine.Tilemaps;

namespace Levelsmith
{
    /// <summary>Shows levels on a Tilemap, and reads them back. A level's bottom left cell is at (0, 0).</summary>
    [AddComponentMenu("Levelsmith/Level Tilemap"), RequireComponent(typeof(Tilemap)), DisallowMultipleComponent]
    public sealed class LevelTilemap : MonoBehaviour
    {
        const int PictureSize = 64;

        [Tooltip("Your tile for each of the problem's. One that is not listed gets the problem's own picture; " +
            "one that is listed with no tile is left empty.")]
        [SerializeField] List<Entry> tiles = new List<Entry>();
        [SerializeField, HideInInspector] int width;
        [SerializeField, HideInInspector] int height;

        readonly Dictionary<TileKind, Tile> pictures = new Dictionary<TileKind, Tile>();
        Problem shown;

        Tilemap Map => GetComponent<Tilemap>();

        /// <summary>
        /// Uses your tile for the problem's tile of this name, from the next fill. Null leaves such cells empty.
        /// </summary>
        public void SetTile(string tileName, TileBase tile)
        {
            tiles.RemoveAll(entry => entry.name == tileName);
            tiles.Add(new Entry { name = tileName, tile = tile });
        }

        /// <summary>Replaces everything on the Tilemap with a level.</summary>
        public void Fill(Level level)
        {
            if (level == null) throw new ArgumentNullException(nameof(level));
            // A misspelt name would otherwise pass for one that is not listed.
            foreach (Entry entry in tiles) level.Problem.GetTile(entry.name);
            Map.ClearAllTiles();
            if (level.Problem != shown) DestroyPictures();
            shown = level.Problem;
            width = level.Width;
            height = level.Height;
            var positions = new Vector3Int[width * height];
            var placed = new TileBase[positions.Length];
            for (int i = 0; i < positions.Length; i++)
            {
                var cell = new Cell(i % width, i / width);
                positions[i] = ToPosition(cell);
                placed[i] = TileFor(level[cell]);
            }
            Map.SetTiles(positions, placed);
        }

        /// <summary>Makes one edit of an animation whose start has been filled in.</summary>
        public void Apply(LevelEdit edit)
        {
            if (shown == null)
                throw new InvalidOperationException("No level is shown. Fill in the animation's Start first.");
            Map.SetTile(ToPosition(edit.Cell), TileFor(edit.Tile));
        }

        /// <summary>
        /// Reads the Tilemap as a level of the size last filled in, or else the problem's. A tile that is not listed
        /// counts by its own name.
        /// </summary>
        public Level Read(Problem problem)
        {
            if (problem == null) throw new ArgumentNullException(nameof(problem));
            if (width == 0)
            {
                width = problem.Width;
                height = problem.Height;
            }
            Tilemap map = Map;
            var indices = new byte[width * height];
            for (int i = 0; i < indices.Length; i++)
            {
                Vector3Int position = ToPosition(new Cell(i % width, i / width));
                indices[i] = (byte)KindOf(map.GetTile(position), problem, position).Index;
            }
            return new Level(problem, width, height, indices);
        }

        /// <summary>Where a cell of the latest level is on the Tilemap, whose y goes up.</summary>
        public Vector3Int ToPosition(Cell cell) => new Vector3Int(cell.X, height - 1 - cell.Y, 0);

        /// <summary>The cell of the latest level at a place on the Tilemap.</summary>
        public Cell ToCell(Vector3Int position) => new Cell(position.x, height - 1 - position.y);

        void OnDestroy() => DestroyPictures();

        TileBase TileFor(TileKind kind)
        {
            foreach (Entry entry in tiles)
                if (entry.name == kind.Name) return entry.tile;
            if (pictures.TryGetValue(kind, out Tile made)) return made;
            Texture2D texture = new Level(shown, 1, 1, new[] { (byte)kind.Index }).Draw(PictureSize).ToTexture();
            made = ScriptableObject.CreateInstance<Tile>();
            made.name = kind.Name;
            made.colliderType = Tile.ColliderType.None;
            made.sprite = Sprite.Create(
                texture, new Rect(0, 0, PictureSize, PictureSize), new Vector2(0.5f, 0.5f), PictureSize, 0,
                    SpriteMeshType.FullRect);
            return pictures[kind] = made;
        }

        TileKind KindOf(TileBase tile, Problem problem, Vector3Int position)
        {
            foreach (Entry entry in tiles)
                if (entry.tile == null ? tile == null : entry.tile == tile) return problem.GetTile(entry.name);
            string tileName = tile == null ? null : tile.name;
            foreach (TileKind kind in problem.Tiles)
                if (kind.Name == tileName) return kind;
            string found = tileName == null ? "is empty" : $"holds \"{tileName}\"";
            throw new InvalidOperationException(
                $"The cell at {position} {found}, which stands for no tile of \"{problem.Name}\". " +
                $"List it under Tiles as one of: {string.Join(", ", problem.Tiles)}.");
        }

        void DestroyPictures()
        {
            foreach (Tile tile in pictures.Values)
            {
                if (tile == null || tile.sprite == null) continue;
                foreach (UnityEngine.Object part in new UnityEngine.Object[] { tile.sprite.texture, tile.sprite, tile })
                {
                    if (Application.isPlaying) Destroy(part);
                    else DestroyImmediate(part);
                }
            }
            pictures.Clear();
        }

        [Serializable]
        struct Entry
        {
            [Tooltip("The tile's name in the problem.")] public string name;
            public TileBase tile;
        }
    }
}
