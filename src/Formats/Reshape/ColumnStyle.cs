namespace LifeGrpc.Formats;

/// <summary>How a column's numbers are written.</summary>
internal sealed record ColumnStyle(NumberStyle Marks)
{
    /// <summary>A number such as 1,234 or 1.234, if the column has nothing that shows which it means.</summary>
    public string? Doubtful { get; init; }

    /// <summary>Whether that number was read as thousands.</summary>
    public bool ReadAsThousands { get; init; }

    public bool IsPercent { get; init; }

    /// <param name="cells">A sample of the column.</param>
    /// <param name="usual">The style that the other columns show.</param>
    /// <param name="header">What the column is called.</param>
    /// <param name="deaths">The deaths in the same rows, if a header names them.</param>
    public static ColumnStyle Of(
        IEnumerable<Cell> cells,
        NumberStyle? usual,
        string header,
        Func<double>? deaths = null
    )
    {
        Cell[] numbers = [.. cells.Where(cell => cell.IsNumeric).Take(Sampling.Cells)];
        bool percent = numbers.Any(cell => cell.IsPercent || cell.Text.EndsWith('%'));
        string[] texts = [.. numbers.Where(cell => !cell.IsNumber).Select(cell => cell.Text)];
        string? example = texts.FirstOrDefault(text => text.AsSpan().ContainsAny('.', ','));
        if ((Numbers.StyleOf(numbers) ?? usual) is { } shown || example is null)
        {
            return new(Numbers.StyleOf(numbers) ?? usual ?? NumberStyle.Point) { IsPercent = percent };
        }

        // With only such cells to go by, counts are whole and everything else is not.
        bool comma = example.Contains(',');
        Measure? named = Headers.MeasureOf(header);
        bool couldBeCount = named?.IsCount() ?? true;
        bool hasWholeNumbers = cells.Any(cell =>
            cell is { IsNumber: false, IsNumeric: true, Text.Length: > 1 } && !cell.Text.Contains('.')
        );
        bool areTooFew =
            named is Measure.People or Measure.Exposure
            && !Headers.IsInThousands(header)
            && TotalOf(cells) < deaths?.Invoke();
        bool thousands = couldBeCount && (comma || hasWholeNumbers || areTooFew);
        return new(comma == thousands ? NumberStyle.Point : NumberStyle.Comma)
        {
            Doubtful = example,
            ReadAsThousands = thousands,
            IsPercent = percent,
        };
    }

    /// <summary>With points taken for decimals.</summary>
    public static double TotalOf(IEnumerable<Cell> cells) =>
        cells.Sum(cell => Numbers.TryParse(cell, NumberStyle.Point, out double value, out _) && value > 0 ? value : 0);
}
