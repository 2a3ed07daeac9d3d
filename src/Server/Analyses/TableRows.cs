using System.Buffers.Binary;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>Writes the rows and columns of a table that a call asked for, as messages or as packed columns.</summary>
internal sealed class TableRows
{
    private const string Notes = "notes";

    // So many packed numbers take about the memory of one row's message.
    private const int NumbersInRow = 32;

    // A table of lifespans may have millions of rows, and a message may hold 4 MiB.
    private const int MostRowsWhole = 20_000;
    private const int RowsInPart = 10_000;

    // Every result has these, so asking for them changes nothing.
    private static readonly string[] OfWholeTable =
    [
        "population",
        "sex",
        "year",
        "age",
        "kind",
        "grid",
        "keys",
        "source",
        "basis",
        "infant_rule",
        "closing",
    ];

    private readonly double[] _atAges;
    private readonly NumberColumn[] _columns;
    private readonly bool _isPacked;
    private readonly bool _hasNotes;

    public TableRows(Wire.IRowOptions options, ServerLimits limits)
    {
        if (options.HasInterest)
        {
            Failure.CheckField("interest", () => Annuity.RequireInterest(options.Interest));
        }

        NumberColumn[] offered = NumberColumn.Of(options);
        bool wantsAll = options.Fields.Count == 0;
        _atAges = RequestAges.Checked(options.AtAges, "at_ages", "ages of rows", limits);
        _columns = [NumberColumn.Age, .. wantsAll ? offered : Chosen(offered, [.. options.Fields])];
        _isPacked = options.Packed || !wantsAll;
        _hasNotes = wantsAll || options.Fields.Contains(Notes);
    }

    public double[] AtAges => _atAges;

    /// <summary>The table, after a warning if it lacks an age.</summary>
    public IEnumerable<Item<Wire.CompleteTable>> Of(TableValues values, Action<Wire.CompleteTable>? complete = null)
    {
        TableId id = values.Named.Id;
        int[] rows = RowsOf(values.Table);
        int[][] parts = rows.Length > MostRowsWhole ? [.. rows.Chunk(RowsInPart)] : [rows];

        // A refusal must come before any item.
        Item<Wire.CompleteTable> first = ResultOf(values, parts[0], continues: parts.Length > 1, complete);
        if (Array.FindAll(_atAges, age => !values.Table.Curve.Has(age)) is [var absent, ..])
        {
            string message = FormattableString.Invariant(
                $"The table has no row at age {absent}. Its ages run from {values.Table.Ages[0]} to {values.Table.Ages[^1]}."
            );
            yield return new Notice(Reasons.AgeOutsideTable, message, new(id.Source), id);
        }

        yield return first;
        for (int part = 1; part < parts.Length; part++)
        {
            yield return ResultOf(values, parts[part], continues: part + 1 < parts.Length, complete);
        }
    }

    private Item<Wire.CompleteTable>.Result ResultOf(
        TableValues values,
        int[] rows,
        bool continues,
        Action<Wire.CompleteTable>? complete
    )
    {
        LifeTable table = values.Table;
        TableId id = values.Named.Id;
        var result = new Wire.CompleteTable
        {
            Table = id.ToWire(),
            Basis = table.Method.Basis.ToWire(),
            InfantRule = table.Method.InfantRule.ToWire(),
            Closing = table.Method.Closing.ToWire(),
            SurvivorsRounding = table.Rounding.Survivors,
            ExpectancyRounding = table.Rounding.Expectancy,
            Human = table.IsHuman,
            Continues = continues,
        };
        int weight = rows.Length;
        if (_isPacked)
        {
            result.Packed = Pack(values, rows);
            weight = rows.Length * result.Packed.Names.Count / NumbersInRow;
        }
        else
        {
            result.Rows.AddRange(Messages(values, rows));
        }
        complete?.Invoke(result);
        return new(result) { Weight = weight + 1 };
    }

    private static NumberColumn[] Chosen(NumberColumn[] offered, string[] fields)
    {
        string[] names = [.. offered.Select(column => column.Name), Notes];
        if (fields.Except(names).Except(OfWholeTable).FirstOrDefault() is { } unknown)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "fields",
                $"'{unknown}' is not a column of this call. With these options it has {string.Join(", ", names)}."
            );
        }

        return Array.FindAll(offered, column => fields.Contains(column.Name) || column == NumberColumn.Path);
    }

    private int[] RowsOf(LifeTable table)
    {
        if (_atAges.Length == 0)
        {
            return [.. Enumerable.Range(0, table.Ages.Length)];
        }

        List<int> rows = [];
        for (int row = 0; row < table.Ages.Length; row++)
        {
            if (_atAges.AsSpan().Contains(table.Ages[row]))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private Wire.TableRow[] Messages(TableValues values, int[] rows)
    {
        Wire.TableRow[] messages = Array.ConvertAll(rows, row => new Wire.TableRow
        {
            Notes = { values.Named.NotesAt(values.Table.Ages[row]) },
        });
        foreach (NumberColumn column in ColumnsOf(values))
        {
            for (int i = 0; i < rows.Length; i++)
            {
                column.At(values, rows[i]).IfPresent(messages[i], column.Set);
            }
        }

        return messages;
    }

    private Wire.PackedColumns Pack(TableValues values, int[] rows)
    {
        List<NumberColumn> columns = ColumnsOf(values);
        var packed = new Wire.PackedColumns { Rows = rows.Length, Names = { Capacity = columns.Count } };
        int columnBytes = rows.Length * sizeof(double);
        byte[] bytes = new byte[columns.Count * columnBytes];
        foreach (NumberColumn column in columns)
        {
            if (WriteAny(column, values, rows, bytes.AsSpan(packed.Names.Count * columnBytes)))
            {
                packed.Names.Add(column.Name);
            }
        }

        packed.Values = UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(0, packed.Names.Count * columnBytes));
        packed.Notes.AddRange(NotesOf(values.Named, rows));
        return packed;
    }

    /// <summary>Writes a column, and tells whether any row had a value.</summary>
    private static bool WriteAny(NumberColumn column, TableValues values, int[] rows, Span<byte> bytes)
    {
        bool hasValue = false;
        for (int i = 0; i < rows.Length; i++)
        {
            double? value = column.At(values, rows[i]);
            hasValue |= value.HasValue;
            BinaryPrimitives.WriteDoubleLittleEndian(bytes[(i * sizeof(double))..], value ?? double.NaN);
        }

        return hasValue;
    }

    private string[] NotesOf(NamedTable named, int[] rows)
    {
        bool assumesNothing = named.Notes.Count == 0 && named.Table.Method.Assumptions.Count == 0;
        if (!_hasNotes || assumesNothing)
        {
            return [];
        }

        string[] notes = Array.ConvertAll(rows, row => string.Join(' ', named.NotesAt(named.Table.Ages[row])));
        return notes.All(string.IsNullOrEmpty) ? [] : notes;
    }

    private List<NumberColumn> ColumnsOf(TableValues values)
    {
        List<NumberColumn> present = new(_columns.Length);
        foreach (NumberColumn column in _columns)
        {
            if (column.IsIn(values))
            {
                present.Add(column);
            }
        }

        return present;
    }
}
