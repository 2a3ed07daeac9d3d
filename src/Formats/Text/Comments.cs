namespace LifeGrpc.Formats;

/// <summary>Lines that start with # above a header describe its columns, cell by cell, and would pass for headers or data.</summary>
internal static class Comments
{
    /// <summary>The first lines, with each such comment as one title.</summary>
    public static TextLine[] AsTitles(TextLine[] head, Separator separator)
    {
        int count = head.TakeWhile(line => line.Text.StartsWith('#')).Count();
        Row? below = separator.Split(head.Skip(count)).FirstOrDefault();
        if (separator is not Delimiter { Mark: var mark } || below is not { Numbers: 0, Filled: > 1 })
        {
            return head;
        }

        return [.. head[..count].Select(line => line with { Text = line.Text.Replace(mark, ' ') }), .. head[count..]];
    }
}
