using System.Text;
using System.Xml;

namespace LifeGrpc.Formats;

/// <summary>
/// Walks XML by local names, so that Strict and Transitional namespaces read alike. It expands no entity and follows no
/// deep nesting.
/// </summary>
internal sealed class XmlScanner(Stream stream, ReadContext context, Reason damaged) : IDisposable
{
    private const int MostDepth = 64;
    private const int LongestFootnoteMark = 6; // "1), 2)"

    private readonly StringBuilder _text = new();
    private readonly NodeStream _nodes = new(stream, context);
    private XmlReader? _xml;

    public string Name => _xml!.LocalName;

    public int Depth => _xml!.Depth;

    public bool IsEmpty => _xml!.IsEmptyElement;

    public long Line => ((IXmlLineInfo)_xml!).LineNumber;

    /// <summary>OpenDocument's styles of text that stands above the line.</summary>
    public HashSet<string?> RaisedStyles { get; } = [];

    /// <summary>Moves to the start of the next element; false at the end of the element at a depth, or of the file.</summary>
    public bool Next(int within = -1)
    {
        while (Read() && _xml!.Depth > within)
        {
            if (_xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>An attribute in any namespace.</summary>
    public string? Attribute(string name)
    {
        string? value = null;
        for (bool more = _xml!.MoveToFirstAttribute(); more && value is null; more = _xml.MoveToNextAttribute())
        {
            value = _xml.LocalName == name ? _xml.Value : null;
        }

        _xml.MoveToElement();
        return value;
    }

    /// <summary>The text within the current element, but for phonetic guides, comments, and the mark of a footnote on a number.</summary>
    public string Text()
    {
        int depth = Depth;
        int skipped = int.MaxValue;
        int? raisedFrom = null;
        _text.Clear();
        bool hasContent = !IsEmpty;
        while (hasContent && Read() && Depth > depth)
        {
            bool starts = _xml!.NodeType == XmlNodeType.Element;
            if (Depth <= skipped)
            {
                skipped = starts && Name is "rPh" or "annotation" ? Depth : int.MaxValue;
            }

            if (starts && _text.Length > 0 && StartsRaisedText())
            {
                raisedFrom ??= _text.Length;
            }

            if (skipped == int.MaxValue)
            {
                _text.Append(starts ? Break() : _xml.Value);
                WorkbookReader.RequireWithinLimit(_text.Length, context);
            }
        }

        return raisedFrom is { } at ? WithoutFootnote(_text.ToString(), at) : _text.ToString();
    }

    public void Dispose()
    {
        _xml?.Dispose();
        _nodes.Dispose();
        stream.Dispose();
    }

    /// <summary>On 10, raised digits may be a power. That is left as no number, and so is refused.</summary>
    private static string WithoutFootnote(string text, int raisedFrom)
    {
        string onLine = text[..raisedFrom].Trim();
        if (onLine == "10")
        {
            return $"10^{text[raisedFrom..]}";
        }

        bool isValueOrAge = Numbers.IsNumeric(onLine) || AgeLabel.Parse(onLine, null) is not null;
        return isValueOrAge && text.Length - raisedFrom <= LongestFootnoteMark ? onLine : text;
    }

    private bool StartsRaisedText() =>
        Name switch
        {
            "vertAlign" => Attribute("val") == "superscript",
            "span" => RaisedStyles.Contains(Attribute("style-name")),
            _ => false,
        };

    /// <summary>OpenDocument writes spaces and new lines as elements.</summary>
    private string Break() =>
        Name switch
        {
            "p" or "line-break" when _text.Length > 0 => "\n",
            "s" or "tab" => " ",
            _ => "",
        };

    private bool Read()
    {
        try
        {
            _xml ??= XmlReader.Create(
                _nodes,
                new()
                {
                    DtdProcessing = DtdProcessing.Prohibit,
                    IgnoreComments = true,
                    IgnoreProcessingInstructions = true,
                    CheckCharacters = false,
                }
            );
            if (_xml.Depth > MostDepth)
            {
                throw FileFault.Limit("MaxNesting", MostDepth, "The nesting of the XML");
            }

            _nodes.StartNode();

            // Text is parsed only when asked for, and may fail then.
            return _xml.Read() && _xml.Value is not null;
        }
        catch (XmlException error) when (error.Message.Contains("DTD", StringComparison.Ordinal))
        {
            throw FileFault.Limit("MaxXmlEntities", 0, "The XML's document type");
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            throw new FileFault(damaged, "The XML is damaged or cut off.");
        }
    }

    /// <summary>XML of any length is streamed, but each of its nodes is held whole.</summary>
    private sealed class NodeStream(Stream inner, ReadContext context) : ReadOnlyStream
    {
        private long _bytes;

        public void StartNode() => _bytes = 0;

        public override int Read(Span<byte> buffer)
        {
            int count = inner.Read(buffer);
            _bytes += count;
            WorkbookReader.RequireWithinLimit(_bytes, context);
            return count;
        }
    }
}
