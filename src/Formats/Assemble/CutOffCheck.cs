namespace LifeGrpc.Formats;

/// <summary>Compares each table's ages with the first's, to find one that has lost rows to the file's end or its order.</summary>
internal sealed class CutOffCheck
{
    private const int LeastAlike = 2; // One table alone does not show what is usual.

    private double[]? _usualAges;
    private int _alike;

    public void Check(TableDraft draft, Strip strip, bool isLast)
    {
        bool startsAsUsual = draft.Count > 1 && draft.Ages[0] == _usualAges?[0];
        if (strip.CameBefore is { } line && draft.Count > 0 && !startsAsUsual)
        {
            FormattableString message =
                $"These rows belong to a table far above, which was read without them. Sort the file by table.";
            draft.Fail(Reasons.RowsScattered, message, line);
        }

        if (isLast && _alike >= LeastAlike && StopsShort(draft))
        {
            FormattableString message =
                $"The file seems cut off: its last table stops at age {draft.Ages[^1]}, and all the others at {_usualAges![^1]}.";
            draft.Fail(Reasons.FileCutOff, message, draft.Lines[^1]);
        }

        _usualAges ??= draft.Count > 0 ? draft.Ages.ToArray() : null;
        _alike = _alike >= 0 && _usualAges is not null && draft.Ages.SequenceEqual(_usualAges) ? _alike + 1 : -1;
    }

    private bool StopsShort(TableDraft draft) =>
        draft.Count > 0
        && draft.Count < _usualAges!.Length
        && _usualAges.AsSpan().StartsWith(draft.Ages)
        && !draft.LastIsOpen
        && draft[Measure.Survivors].Span is not [.., 0]
        && draft[Measure.DeathProbability].Span is not [.., 1];
}
