using System;
using System.Collections.Generic;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>What a <see cref="TrackPiece"/> is.</summary>
    public enum TrackShape
    {
        /// <summary>The platformer's square block.</summary>
        Block = Native.LSM_SHAPE_BLOCK,
        /// <summary>A stretch of the racing game's road.</summary>
        Road = Native.LSM_SHAPE_ROAD,
        /// <summary>The motorbike's plank.</summary>
        Rectangle = Native.LSM_SHAPE_RECTANGLE,
        /// <summary>The motorbike's ball.</summary>
        Circle = Native.LSM_SHAPE_CIRCLE,
        /// <summary>The motorbike's box.</summary>
        Square = Native.LSM_SHAPE_SQUARE,
        /// <summary>The motorbike's ramp.</summary>
        Ramp = Native.LSM_SHAPE_RAMP,
    }

    /// <summary>One piece of a track, in its place.</summary>
    public sealed class TrackPiece
    {
        internal delegate int Reader(
            ulong id, uint index, out LsmPiece piece, uint size, float[] outline, ulong capacity);

        internal TrackPiece(Handle owner, uint index, Reader read)
        {
            owner.Check(read(owner.Id, index, out LsmPiece piece, LsmPiece.ByteSize, null, 0));
            var values = new float[piece.outline_length];
            owner.Check(read(owner.Id, index, out piece, LsmPiece.ByteSize, values, piece.outline_length));
            var outline = new TrackPoint[values.Length / 3];
            for (int i = 0; i < outline.Length; i++)
                outline[i] = new TrackPoint(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
            Shape = (TrackShape)piece.shape;
            Start = new TrackPoint(piece.start_x, piece.start_y, piece.start_z);
            End = new TrackPoint(piece.end_x, piece.end_y, piece.end_z);
            Angle = piece.angle;
            Size = piece.extent;
            Outline = Array.AsReadOnly(outline);
        }

        /// <summary>What it is.</summary>
        public TrackShape Shape { get; }

        /// <summary>Where the way over it begins. For a block, the middle of the block before.</summary>
        public TrackPoint Start { get; }

        /// <summary>Where that way ends. For a block, the middle of its top.</summary>
        public TrackPoint End { get; }

        /// <summary>
        /// In radians: its heading at the end, from X towards Z; for the motorbike, its slope at the start.
        /// </summary>
        public float Angle { get; }

        /// <summary>Its side, length or diameter.</summary>
        public float Size { get; }

        /// <summary>
        /// Points to make its mesh from: the four corners of a block's top; a road's left and right edge in turn; or a
        /// platform's polygon, clockwise.
        /// </summary>
        public IReadOnlyList<TrackPoint> Outline { get; }
    }
}
