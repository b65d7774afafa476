using System;
using System.Collections.Generic;

namespace TowerDefense
{
    /// <summary>The shots and bursts of one round, each of which fades in a moment.</summary>
    sealed class Effects
    {
        const float BeamSeconds = 0.12f, WaveSeconds = 0.35f;

        readonly List<Effect> live = new List<Effect>();

        public Effects(DefenseRound round)
        {
            round.Shot += AddShot;
            round.Destroyed += ufo => Add(Shape.Sparks, ufo.Place, 380, Palette.Gold);
            round.Landed += ufo => Add(Shape.Wave, ufo.Place, 900, Palette.Red);
        }

        enum Shape { Beam, Wave, Sparks }

        public void Paint(PixelBuffer picture, float seconds)
        {
            foreach (Effect effect in live)
            {
                Paint(picture, effect);
                effect.Age += seconds / (effect.Shape == Shape.Beam ? BeamSeconds : WaveSeconds);
            }
            live.RemoveAll(effect => effect.Age >= 1);
        }

        static void Paint(PixelBuffer picture, Effect effect)
        {
            float x = Board.X(effect.Place), y = Board.Y(effect.Place), fade = 1 - effect.Age;
            float radius = Board.Span(effect.Size) * (0.4f + 0.6f * effect.Age);
            if (effect.Shape == Shape.Beam)
                picture.Line(Board.X(effect.Source), Board.Y(effect.Source), x, y - 4, Board.Span(effect.Size),
                    effect.Rgb, fade);
            else if (effect.Shape == Shape.Wave)
                picture.Ring(x, y, radius, 2 + 6 * fade, effect.Rgb, 0.8f * fade);
            else
                for (int spark = 0; spark < 8; spark++)
                    picture.Disc(x + radius * (float)Math.Cos(spark * Math.PI / 4),
                        y + radius * (float)Math.Sin(spark * Math.PI / 4), 1 + 4 * fade, effect.Rgb, fade);
        }

        void AddShot(Tower tower)
        {
            Spot source = Spot.Of(tower.Cell);
            if (tower.Kind == TowerKind.Frost) Add(Shape.Wave, source, tower.Kind.Reach, Palette.Ice);
            else Add(Shape.Beam, tower.Aim, tower.Kind == TowerKind.Gun ? 35 : 70, 0xfff8d6).Source = source;
            if (tower.Kind == TowerKind.Cannon) Add(Shape.Wave, tower.Aim, Tower.Blast, 0xff9838);
        }

        Effect Add(Shape shape, Spot place, int size, int rgb)
        {
            var effect = new Effect { Shape = shape, Place = place, Size = size, Rgb = rgb };
            live.Add(effect);
            return effect;
        }

        sealed class Effect
        {
            public Shape Shape;
            public Spot Source, Place;
            public int Size, Rgb;
            /// <summary>From 0 to 1.</summary>
            public float Age;
        }
    }
}
