namespace LifeGrpc.Studies;

/// <summary>The UN's abridged death rates, by five-year periods, for the countries that HMD does not have.</summary>
internal static class UnReference
{
    public const string Credit =
        "United Nations, Department of Economic and Social Affairs, Population Division (2019). "
        + "World Population Prospects 2019. CC BY 3.0 IGO.";

    private const double BoysPerGirl = 1.05;

    // HMD's curves only keep a fit smooth within the age groups, so their hold is loosened by this.
    private const double Looser = 4;

    // The UN's names for those of HMD's countries that HMD calls otherwise.
    private static readonly string[] AlsoInHmd = ["China, Hong Kong SAR", "China, Taiwan Province of China"];

    // Read as another species, since a human table would be judged by the very model that is being derived.
    private static readonly ReadOptions AsRates = new()
    {
        Columns = new Dictionary<string, string> { ["mx"] = "*/1", ["population"] = "name" },
        Build = new() { Species = Species.Other },
    };

    public static Reference[] Read(string data, Reference[] hmd)
    {
        HashSet<string> known =
        [
            .. AlsoInHmd,
            .. hmd.SelectMany(table => HmdCountries.NamesOf(table.Named.Id.Population)),
        ];
        NamedTable[] Tables(string file, Sex sex) =>
            [
                .. LifeTableReader
                    .Read(Path.Combine(data, "un", file), AsRates)
                    .OfType<NamedTable>()
                    .Where(named => !known.Contains(named.Id.Population))
                    .Select(named => Built(named, sex, named.Table.Rows.Select(row => row.DeathRate ?? 0))),
            ];

        NamedTable[] women = Tables("wpp2019-mxF.txt", Sex.Female);
        NamedTable[] men = Tables("wpp2019-mxM.txt", Sex.Male);
        IEnumerable<NamedTable> both = women.Join(men, NameOf, NameOf, Together);

        Gaussian usual = PriorFitter.Overall(hmd);
        Gaussian loose = usual with { Precision = Array.ConvertAll(usual.Precision, value => value / Looser) };
        return [.. women.Concat(men).Concat(both).AsParallel().AsOrdered().Select(named => Smooth(named, loose))];
    }

    private static (string, Years?) NameOf(NamedTable named) => (named.Id.Population, named.Id.Years);

    private static NamedTable Built(NamedTable named, Sex sex, IEnumerable<double> rates)
    {
        var columns = new LifeTableColumns { Ages = named.Table.Ages.ToArray(), DeathRates = rates.ToArray() };
        return new(named.Id with { Sex = sex }, LifeTable.Build(columns, Lenient.Options(sex)));
    }

    private static NamedTable Together(NamedTable women, NamedTable men)
    {
        static double Rate(LifeTableRow her, LifeTableRow him)
        {
            double deaths =
                her.Survivors * her.DeathProbability!.Value + BoysPerGirl * him.Survivors * him.DeathProbability!.Value;
            return deaths / (her.PersonYears + BoysPerGirl * him.PersonYears);
        }

        return Built(women, Sex.Both, women.Table.Rows.Zip(men.Table.Rows, Rate));
    }

    private static Reference Smooth(NamedTable named, Gaussian prior)
    {
        IReadOnlyList<LifeTableRow> rows = named.Table.Rows;
        Measurement[] rates =
        [
            .. rows.Zip(rows.Skip(1), (row, next) =>
                    new Measurement(Quantity.Rate, (int)row.Age, (int)next.Age, row.DeathRate ?? 0)
                )
                .Where(rate => rate.Value > 0),
        ];
        return new(named, []) { Weights = new CurveFit(prior).RunFromMean(rates, new(named.Id.Sex)).Weights };
    }
}
