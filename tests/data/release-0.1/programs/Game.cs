using System;
using Levelsmith;

static class Game
{
    static int Main()
    {
        GeneratedLevel level = Generator.Builtin("zelda").WithControl("path", 24).Generate(7);
        Console.WriteLine(string.Join("\n", level.Rows));
        return level.IsValid && Math.Abs(level.Evaluate()["path"].Value - 24) < 3 ? 0 : 1;
    }
}
