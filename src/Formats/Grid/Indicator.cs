using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>A probability of dying between two ages, or the survival to an age or life expectancy at it.</summary>
internal readonly partial record struct Indicator(Measure Measure, int From, int To)
{
    public string Role =>
        Measure switch
        {
            Measure.DeathProbability => FormattableString.Invariant($"{To - From}q{From}"),
            Measure.Survivors => FormattableString.Invariant($"l{To}"),
            _ => FormattableString.Invariant($"e{From}"),
        };

    public static Indicator OfDying(int from, int to) => new(Measure.DeathProbability, from, to);

    public static Indicator OfExpectancy(int age) => new(Measure.Expectancy, age, age);

    /// <summary>What a role such as 45q15, l60 or e60 stands for.</summary>
    public static Indicator? OfRole(string role)
    {
        if (RolePattern().Match(role) is not { Success: true } match)
        {
            return null;
        }

        int Whole(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        int age = Whole("age");
        if (match.Groups["years"].Success)
        {
            return OfDying(age, age + Whole("years"));
        }

        return role[0] == 'e' ? OfExpectancy(age) : new Indicator(Measure.Survivors, 0, age);
    }

    [GeneratedRegex(@"^(?:(?<years>[0-9]{1,3})q|[el])(?<age>[0-9]{1,3})$")]
    private static partial Regex RolePattern();
}
