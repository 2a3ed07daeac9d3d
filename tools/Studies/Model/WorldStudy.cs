namespace LifeGrpc.Studies;

/// <summary>How well the model does, from two indicators, on countries that neither reference has.</summary>
internal sealed class WorldStudy
{
    private const int Folds = 10;

    // After 1990, adult mortality above this is mostly HIV's.
    private const double EpidemicAdultMortality = 0.45;

    private readonly (Reference Table, MortalityPrior Prior)[] _cases;

    public WorldStudy(Reference[] elsewhere, IReadOnlyList<Regime[]> hmd)
    {
        string[] countries = [.. elsewhere.Select(table => table.Named.Id.Population).Distinct()];
        int FoldOf(Reference table) => Array.IndexOf(countries, table.Named.Id.Population) % Folds;
        MortalityPrior Without(int fold) =>
            new(hmd, PriorFitter.Derive([.. elsewhere.Where(table => FoldOf(table) != fold)]));

        MortalityPrior[] priors = [.. Enumerable.Range(0, Folds).AsParallel().AsOrdered().Select(Without)];
        _cases = [.. elsewhere.Where(table => table.Sex != Sex.Both).Select(table => (table, priors[FoldOf(table)]))];
        Countries = countries.Length;
    }

    public int Countries { get; }

    public void Write(Page page)
    {
        static bool IsEpidemic(Reference table) =>
            table.Year > 1990 && ModelStudy.Dying(table.Table, 15, 60) > EpidemicAdultMortality;

        page.Say(
            $"On the UN's estimates for {Countries} countries that HMD lacks, 1950 to 2020, from 5q0 and 45q15. Each model is derived without a tenth of the countries, and tried on those. "
                + "The UN's rates are partly modelled themselves."
        );
        page.Table(
            ["Tables", "Year", "Error of e(0)", "95% interval covers"],
            [
                Row("All", _ => true, isDated: true),
                Row("All", _ => true, isDated: false),
                Row("After 1990 with 45q15 over 0.45, mostly HIV", IsEpidemic, isDated: true),
                Row("After 1990 with 45q15 over 0.45, mostly HIV", IsEpidemic, isDated: false),
            ]
        );
    }

    private static Trial Try(Reference table, MortalityPrior prior, bool isDated)
    {
        KnownMortality known = ModelStudy.Indicators(table.Table, adult: true);
        ModelledTable model = HumanModel.FromIndicators(
            known,
            Lenient.Options(table.Sex),
            isDated ? table.Year : null,
            prior
        );
        return Trial.Of(model, 0, table.Table.Expectancies[0]);
    }

    private string[] Row(string name, Func<Reference, bool> selects, bool isDated)
    {
        Trial[] trials =
        [
            .. _cases.Where(one => selects(one.Table)).AsParallel().Select(one => Try(one.Table, one.Prior, isDated)),
        ];
        return
        [
            $"{name} ({trials.Length:N0})",
            isDated ? "Given" : "Not given",
            $"{trials.Select(trial => trial.Error).Rms():F2}",
            Trial.Share(trials, trial => trial.Covers),
        ];
    }
}
