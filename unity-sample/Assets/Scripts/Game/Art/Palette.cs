namespace TowerDefense
{
    static class Palette
    {
        public const int Night = 0x1c2430, Panel = 0x33415a, PanelLit = 0x465a7c, Shadow = 0x14281c;
        public const int White = 0xf4f6fa, Muted = 0x8995a8, Gold = 0xffcf54, Red = 0xf0604d, Green = 0x6fdc8c;
        public const int Blue = 0x3d7be0, Ice = 0xa8e8ff, Violet = 0xa06be8;
    }
}
