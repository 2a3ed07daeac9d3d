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
    public static ColumnStyle Of(IEnumerable<Cell> cells, NumberStyle? usual, string header)
    {
        Cell[] numbers = [.. cells.Where(cell => cell.IsNumeric).Take(400)];
        bool percent = numbers.Any(cell => cell.IsPercent || cell.Text.EndsWith('%'));
        string[] texts = [.. numbers.Where(cell => !cell.IsNumber).Select(cell => cell.Text)];
        string? example = texts.FirstOrDefault(text => text.AsSpan().ContainsAny('.', ','));
        if ((Numbers.StyleOf(numbers) ?? usual) is { } shown || example is null)
        {
            return new(Numbers.StyleOf(numbers) ?? usual ?? NumberStyle.Point) { IsPercent = percent };
        }

        // With only such cells to go by, counts are whole and everything else is not.
        bool comma = example.Contains(',');
        bool couldBeCount =
            Headers.MeaningOf(header) is not { } meaning || meaning >= Meaning.People || ((Measure)meaning).IsCount();
        bool thousands = couldBeCount && (comma || texts.Any(text => text.Length > 1 && !text.Contains('.')));
        return new(comma == thousands ? NumberStyle.Point : NumberStyle.Comma)
        {
            Doubtful = example,
            ReadAsThousands = thousands,
            IsPercent = percent,
        };
    }
}
