using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace LifeGrpc.Server;

/// <summary>
/// Kestrel reads a socket one pooled block at a time, and its own 4 KiB blocks make an upload mostly system calls.
/// </summary>
internal sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int BlockBytes = 1 << 16;

    public override int MaxBufferSize => BlockBytes;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => Shared.Rent(Math.Max(minBufferSize, BlockBytes));

    protected override void Dispose(bool disposing) { }
}
