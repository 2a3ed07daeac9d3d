namespace LifeGrpc.Cli;

/// <summary>
/// Gives each key a column of its own, beside <c>keys</c>. A header must come first, so rows are held back for their keys
/// to be seen. A key that comes later still is in <c>keys</c> alone.
/// </summary>
internal sealed class KeyColumnsWriter<T>(
    Column<T>[] columns,
    bool isForPeople,
    int rowsToSee,
    Func<Column<T>[], IRowWriter<T>> writerOf
) : IRowWriter<T>
{
    private readonly List<IReadOnlyList<T>> _seen = [];
    private IRowWriter<T>? _writer;
    private int _rows;

    public void Write(IReadOnlyList<T> rows)
    {
        if (_writer is not null)
        {
            _writer.Write(rows);
            return;
        }

        _seen.Add(rows);
        _rows += rows.Count;
        if (_rows >= rowsToSee)
        {
            Start();
        }
    }

    public void Flush(bool last) => (_writer ?? Start()).Flush(last);

    private static string ValueOf(TableId? id, string name) =>
        id?.Keys.FirstOrDefault(key => key.Name == name)?.Value ?? "";

    private IRowWriter<T> Start()
    {
        _writer = writerOf([.. columns.SelectMany(WithOwnColumns)]);
        _seen.ForEach(_writer.Write);
        _seen.Clear();
        return _writer;
    }

    private IEnumerable<Column<T>> WithOwnColumns(Column<T> column)
    {
        if (column.KeysOf is not { } tableOf)
        {
            return [column];
        }

        string[] names =
        [
            .. _seen
                .Where(rows => rows.Count > 0)
                .SelectMany(rows => tableOf(rows[0])?.Keys ?? [])
                .Select(key => key.Name)
                .Distinct(),
        ];
        HashSet<string> taken = [.. columns.Select(own => own.Name)];
        string Free(string name) => taken.Add(name) ? name : Free($"{name}_key");
        Column<T> Own(string name) =>
            column with
            {
                Name = Free(name),
                Text = Columns.OncePer(tableOf, id => ValueOf(id, name)),
            };

        // People need not read each key twice.
        string Others(TableId? id) =>
            string.Join(
                "; ",
                id?.Keys.Where(key => !names.Contains(key.Name)).Select(key => $"{key.Name}={key.Value}") ?? []
            );
        return [isForPeople ? column with { Text = Columns.OncePer(tableOf, Others) } : column, .. names.Select(Own)];
    }
}
