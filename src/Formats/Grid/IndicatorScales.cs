namespace LifeGrpc.Formats;

/// <summary>An indicator's number as it is printed, with half a unit in its last digit.</summary>
internal sealed record IndicatorValue(IndicatorName Name, double Value, double Rounding, long Line);

/// <summary>The scale of each indicator of a sheet, settled once so that all its populations are read alike.</summary>
internal sealed class IndicatorScales
{
    // The UN, WHO and the World Bank all publish per 1,000, and survivors of 100,000.
    private const double UsualScale = 1000;
    private const double UsualRadix = 100_000;

    private readonly HeadedGrid _grid;
    private readonly Dictionary<IndicatorName, double> _scales;
    private readonly Dictionary<IndicatorName, Assumption[]> _assumed;

    public IndicatorScales(HeadedGrid grid, IEnumerable<IndicatorValue> values)
    {
        _grid = grid;
        Dictionary<IndicatorName, double> middles = values
            .GroupBy(value => value.Name, value => value.Value)
            .ToDictionary(group => group.Key, group => Middle([.. group.Order()]));

        // A low rate per 1,000 looks like a share, so one probability that cannot be a share settles them all.
        bool exceedsShare = middles.Any(pair => IsUnscaledProbability(pair.Key) && pair.Value >= 1);
        double guessed = exceedsShare ? UsualScale : 1;
        _scales = middles.ToDictionary(pair => pair.Key, pair => ScaleOf(pair.Key, pair.Value, guessed));
        Remedy? remedy = Mapping();
        _assumed = _scales.Keys.ToDictionary(name => name, name => Assume(name, remedy).ToArray());
    }

    public double this[IndicatorName name] => _scales[name];

    public Assumption[] AssumedOf(IndicatorName name) => _assumed[name];

    /// <summary>Scales go by this value, so that one slip does not rescale the rest.</summary>
    private static double Middle(double[] rising) => rising[rising.Length / 2];

    private static bool IsUnscaledProbability(IndicatorName name) =>
        name.Scale is null && name.Indicator.Measure == Measure.DeathProbability;

    private static double ScaleOf(IndicatorName name, double middle, double guessed) =>
        name.Indicator.Measure switch
        {
            Measure.Expectancy => 1,
            _ when name.Scale is { } stated => stated,
            Measure.Survivors => middle > UsualScale ? UsualRadix : 1,
            _ => guessed,
        };

    private IEnumerable<Assumption> Assume(IndicatorName name, Remedy? remedy)
    {
        bool isGrid = name.Text == IndicatorName.WholeGrid;
        string what = isGrid ? "The grid" : FileFault.Quote(name.Text);
        string role = name.Indicator.Role;
        if (name.IsGuessed)
        {
            yield return new(Reasons.MeasureAssumed, $"{what} was read as {role}.", null, remedy)
            {
                Gravity = isGrid ? Gravity.Aside : Gravity.Warning,
            };
        }

        double scale = _scales[name];
        bool isPlain = name.Indicator.Measure == Measure.Expectancy || (name.IsStated && scale == 1);
        if (name.Scale is null && !isPlain)
        {
            FormattableString message = $"{what} has no unit, and was read as {role} per {scale:N0}.";
            yield return new(Reasons.ScaleAssumed, message, null, remedy) { Gravity = Gravity.Warning };
        }
    }

    /// <summary>The option that states this reading; null if a label cannot be written in it.</summary>
    private Remedy? Mapping()
    {
        List<string> entries = [];
        foreach (IGrouping<Indicator, IndicatorName> names in _scales.Keys.GroupBy(name => name.Indicator))
        {
            string?[] headers = [.. names.Select(HeaderOf).Distinct()];
            if (
                headers.Any(header => header is null)
                || names.Select(name => _scales[name]).Distinct().ToArray() is not [var scale]
            )
            {
                return null;
            }

            string per = names.Key.Measure == Measure.Expectancy ? "" : FormattableString.Invariant($"/{scale}");
            entries.Add($"{names.Key.Role}={string.Join('+', headers)}{per}");
        }

        return Remedy.Columns(string.Join(',', entries));
    }

    private string? HeaderOf(IndicatorName name)
    {
        if (name.Text.Length > 0 && !name.Text.AsSpan().ContainsAny(",+=/"))
        {
            return name.Text;
        }

        int column = Array.FindIndex(_grid.Header.Cells, cell => cell.Text == name.Text);
        return column < 0 ? null : FormattableString.Invariant($"#{column + 1}");
    }
}
