namespace LifeGrpc.Formats;

/// <summary>Reads the scales of improvement in an XTbML file: by age, or by age and year.</summary>
internal sealed class XtbmlScale(InputFile file, XmlScanner xml)
{
    public const string ContentCode = "22";

    private string _name = "";

    public IEnumerable<Reading> Readings()
    {
        while (xml.Next())
        {
            if (xml.Name == "ContentType" && xml.Attribute("tc") is not (null or ContentCode))
            {
                long line = xml.Line;
                throw new FileFault(
                    Reasons.ScaleUnusable,
                    $"The XTbML holds {FileFault.Quote(xml.Text())}, and no scale of improvement.",
                    line
                );
            }

            if (xml.Name == "TableName")
            {
                _name = xml.Text();
            }
            else if (xml.Name == "Table" && !xml.IsEmpty)
            {
                yield return ReadTable();
            }
        }
    }

    private ObservedScale ReadTable()
    {
        var place = new Place(file.Name, Line: xml.Line);
        string description = "";
        List<string> axes = [];
        ScaleDraft? draft = null;
        double outer = double.NaN;
        int depth = xml.Depth;
        while (xml.Next(depth))
        {
            switch (xml.Name)
            {
                case "TableDescription":
                    description = xml.Text();
                    break;
                case "ScalingFactor" when xml.Text().Trim() is not ("" or "0"):
                    throw new FileFault(
                        Reasons.ScaleUnusable,
                        "A scale of improvement with a scaling factor is not read.",
                        place.Line
                    );
                case "AxisDef":
                    axes.Add(Labels.Fold(xml.Attribute("id") ?? "").Trim());
                    break;
                case "Axis" when xml.Attribute("t") is { } value:
                    outer = Xtbml.NumberOf(value);
                    break;
                case "Y":
                    draft ??= new(NameOf(description), place);
                    AddRate(draft, axes, outer);
                    break;
            }
        }

        return (draft ?? new(NameOf(description), place)).Finish();
    }

    private TableId NameOf(string description) =>
        TableId.OfFile(file.Name) with
        {
            Sex = Labels.SexIn(description) ?? Labels.SexIn(_name) ?? Sex.Unspecified,
        };

    private void AddRate(ScaleDraft draft, List<string> axes, double outer)
    {
        long line = xml.Line;
        double inner = Xtbml.NumberOf(xml.Attribute("t") ?? "");
        (double Age, double? Year) at = axes switch
        {
            ["age"] => (inner, null),
            ["age", "year"] => (outer, inner),
            ["year", "age"] => (inner, outer),
            _ => throw new FileFault(Reasons.ScaleUnusable, "The scale is not by age, or by age and year.", line),
        };
        draft.Add(at.Age, at.Year, Xtbml.NumberOf(xml.Text()), line);
    }
}
