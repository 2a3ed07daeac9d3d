using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>Remembers the <see cref="Shelf.Plain"/> form of the names in one column, which come again and again.</summary>
internal sealed class PlainNames
{
    private readonly Dictionary<string, string> _known = [];
    private string _last = "";
    private string _lastPlain = "";

    public string Of(string name)
    {
        if (name != _last)
        {
            ref string? plain = ref CollectionsMarshal.GetValueRefOrAddDefault(_known, name, out _);
            _lastPlain = plain ??= Shelf.Plain(name);
            _last = name;
        }

        return _lastPlain;
    }

    public void Forget() => _known.Clear();
}
