namespace LifeGrpc.Studies;

internal static class Findings
{
    public static async Task<string> WriteAsync(string archive, string animals)
    {
        NamedTable[] tables = Archive.PeriodTables(archive);
        var page = new Page();
        page.Say("# Findings");
        page.Say(
            $"Fernandez (2023) ends by asking how far his age-20 regularity reaches. This page answers from {tables.Length:N0} period 1x1 life tables of "
                + $"{tables.DistinctBy(named => named.Id.Population).Count()} populations, {tables.Min(named => named.Id.Years?.First)} to {tables.Max(named => named.Id.Years?.Last)}. "
                + "Every figure in it is written by this command; do not edit it by hand."
        );
        page.Say(
            "```text\ndotnet run --project tools/Studies -- findings HMD_ARCHIVE ANIMAL_TABLES docs/findings.md\n```"
        );
        page.Say($"Data: {Program.Credit}");
        var regularity = new RegularityStudy(tables);
        regularity.Write(page);
        AnimalStudy.Write(page, animals, regularity.FrenchWeight);
        CalibrationStudy.Write(page, tables);
        await CensusStudy.WriteAsync(page, archive);
        return page.ToString();
    }
}
