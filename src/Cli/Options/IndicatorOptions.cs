namespace LifeGrpc.Cli;

/// <summary>One population's indicators of mortality, given as options.</summary>
internal sealed class IndicatorOptions
{
    private readonly Option<string[]> _dying = Arg.Many(
        "--dying",
        "A-B=Q",
        "Probabilities of dying between ages, such as 0-5=0.05,15-60=0.2."
    );
    private readonly Option<string[]> _survival = Arg.Many(
        "--survival",
        "AGE=SHARE",
        "The share of newborns alive at each age, such as 60=0.8."
    );
    private readonly Option<string[]> _expectancy = Arg.Many(
        "--expectancy",
        "AGE=YEARS",
        "Remaining life expectancy at any ages, such as 60=21.5."
    );
    private readonly Option<string> _year = Arg.One("--year", "YEAR", "The calendar year of those numbers.");

    public Option[] All => [_dying, _survival, _expectancy, _year];

    /// <summary>Null if none is given. The selection names the population and its sex.</summary>
    public Source? Read(ParseResult call, Selection selection, bool hasFiles)
    {
        var known = new Indicators();
        AddByAge(call, _survival, known.Survival);
        AddByAge(call, _expectancy, known.Expectancy);
        foreach ((string ages, string probability) in call.List(_dying).Select(text => Arg.Pair(text, _dying)))
        {
            AgeRange range = Arg.AgeRange(ages, _dying);
            known.Dying.Add(
                new Dying
                {
                    FromAge = range.FromAge,
                    ToAge = range.ToAge,
                    Probability = Arg.Number(probability, _dying),
                }
            );
        }

        string? year = call.GetValue(_year);
        if (known.CalculateSize() == 0 && year is not null)
        {
            throw new UsageException(
                "--year dates --dying, --survival and --expectancy. To select from files, give --years."
            );
        }

        if (known.CalculateSize() == 0)
        {
            return null;
        }

        if (selection.Sexes.Count > 1 || hasFiles)
        {
            throw new UsageException(
                "Numbers given as options are of one population and sex, and do not add to a file's. Give the one or the other."
            );
        }

        known.Id = new()
        {
            Sex = selection.Sexes.FirstOrDefault(),
            Population = selection.Populations.FirstOrDefault() ?? "",
        };
        if (year is not null)
        {
            known.Id.FirstYear = Arg.Whole(year, _year);
        }

        return Source.FromIndicators(known);
    }

    private static void AddByAge(ParseResult call, Option<string[]> option, IDictionary<int, double> values)
    {
        foreach ((string age, string value) in call.List(option).Select(text => Arg.Pair(text, option)))
        {
            if (!values.TryAdd(Arg.Whole(age, option), Arg.Number(value, option)))
            {
                throw new UsageException($"{option.Name}: age {age} is given twice.");
            }
        }
    }
}
