using System.Globalization;

namespace LifeGrpc.Cli;

/// <summary>Reads the values of options, and refuses them by the option's name.</summary>
internal static class Arg
{
    private const int MostInRange = 100_000;

    /// <summary>An option that takes one value each time it is given.</summary>
    public static Option<string[]> Many(string name, string value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<string> One(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>The values of an option, repeated or separated by commas.</summary>
    public static string[] List(this ParseResult call, Option<string[]> option) =>
        [.. (call.GetValue(option) ?? []).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];

    /// <summary>The files in one value, which is a list unless a file has that very name.</summary>
    public static IEnumerable<string> Files(string text) =>
        Path.Exists(text) ? [text] : text.Split(',').SelectMany(LocalFiles.Expand);

    public static double Number(string text, Option option)
    {
        if (
            !(
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
            )
        )
        {
            throw new UsageException($"{option.Name}: '{text}' is not a number.");
        }

        return value;
    }

    public static int Whole(string text, Option option)
    {
        if (!int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value))
        {
            throw new UsageException($"{option.Name}: '{text}' is not a whole number.");
        }

        return value;
    }

    /// <summary>Passes on the option's number if it was given.</summary>
    public static void Number(this ParseResult call, Option<string> option, Action<double> set)
    {
        if (call.GetValue(option) is { } text)
        {
            set(Number(text, option));
        }
    }

    public static void Whole(this ParseResult call, Option<string> option, Action<int> set)
    {
        if (call.GetValue(option) is { } text)
        {
            set(Whole(text, option));
        }
    }

    /// <summary>Numbers, and ranges written FIRST-LAST or FIRST-LAST:STEP.</summary>
    public static double[] Numbers(this ParseResult call, Option<string[]> option) =>
        [.. call.List(option).SelectMany(text => NumberOrRange(text, option))];

    public static (string Name, string Value) Pair(string text, Option option)
    {
        if (text.IndexOf('=') is not (> 0 and var at))
        {
            throw new UsageException($"{option.Name}: '{text}' should be {option.HelpName}.");
        }

        return (text[..at].Trim(), text[(at + 1)..].Trim());
    }

    public static AgeValue AgeValue(string text, Option option) =>
        new() { Age = Number(Pair(text, option).Name, option), Value = Number(Pair(text, option).Value, option) };

    public static AgeRange AgeRange(string text, Option option)
    {
        if (text.Split('-') is not [var from, var to])
        {
            throw new UsageException($"{option.Name}: '{text}' is not a range of ages such as 20-60.");
        }

        return new() { FromAge = Number(from, option), ToAge = Number(to, option) };
    }

    public static YearRange[] Years(this ParseResult call, Option<string[]> option) =>
        [.. call.List(option).Select(text => YearRange(text, option))];

    public static YearRange YearRange(string text, Option option)
    {
        if (text.Split('-') is not { Length: 1 or 2 } parts)
        {
            throw new UsageException($"{option.Name}: '{text}' is not a year or a range such as 1816-2015.");
        }

        return new() { First = Whole(parts[0], option), Last = Whole(parts[^1], option) };
    }

    /// <summary>The value that a word stands for; the default if there is no word.</summary>
    public static T? Choice<T>(string? word, Option option, params (string Word, T Value)[] choices)
    {
        if (word is null)
        {
            return default;
        }

        if (
            choices.Where(choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase)).ToArray()
            is not [var found]
        )
        {
            throw new UsageException(
                $"{option.Name}: '{word}' is not one of {string.Join(", ", choices.Select(choice => choice.Word))}."
                    + Suggestions.For(word, choices.Select(choice => choice.Word))
            );
        }

        return found.Value;
    }

    public static T? Choice<T>(this ParseResult call, Option<string> option, params (string Word, T Value)[] choices) =>
        Choice(call.GetValue(option), option, choices);

    private static IEnumerable<double> NumberOrRange(string text, Option option)
    {
        // 1e-3 has a hyphen too.
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        string[] parts = text.Replace("..", "-", StringComparison.Ordinal).Split('-', ':');
        if (isNumber || parts.Length is not (2 or 3))
        {
            return [Number(text, option)];
        }

        double first = Number(parts[0], option);
        double last = Number(parts[1], option);
        double step = parts.Length == 3 ? Number(parts[2], option) : 1;
        double steps = (last - first) / step;
        if (!(step > 0 && last >= first && steps < MostInRange))
        {
            throw new UsageException($"{option.Name}: '{text}' is not a rising range such as 5-100:5.");
        }

        // Steps of 0.05 must reach the last value, and print as they were meant.
        return Enumerable.Range(0, (int)(steps + 1e-9) + 1).Select(i => Math.Round(first + i * step, 10));
    }
}
