using System.Globalization;
using System.Text.Json.Nodes;
using LifeGrpc.Server;
using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

/// <summary>
/// Writes the page: its markup, its scripts, and each series as JSON that is parsed only when it is shown.
/// </summary>
internal static class ReportPage
{
    private static readonly string[] Scripts =
    [
        "d3.min.js",
        "plot.min.js",
        "charts.js",
        "saving.js",
        "words.js",
        "choices.js",
        "view.js",
        "forecast.js",
        "gaps.js",
        "answers.js",
        "papers.js",
        "report.js",
    ];

    public static void Write(Stream output, ReportData report)
    {
        using var page = new StreamWriter(output, leaveOpen: true);

        // The JSON encoder escapes angle brackets, so no name can close its script element.
        void Data(string id, JsonNode json) =>
            page.Write($"<script type=\"application/json\" id=\"{id}\">{json.ToJsonString()}</script>\n");
        ILookup<string, Notice> told = report.Told.ToLookup(notice => notice.Reason);
        page.Write(Resource("report.html").Replace("/* style */", Resource("report.css"), StringComparison.Ordinal));
        Data(
            "index",
            new JsonObject
            {
                ["fromAge"] = report.FromAge,
                ["agesAreYears"] = report.AgesAreYears,
                ["gaps"] = report.Gaps?.Figures,
                ["slopes"] = report.Slopes,
                ["toAges"] = Numbers(report.ToAges, age => age),
                ["series"] = new JsonArray([.. report.History.Select(series => Entry(series, report.ToAges, told))]),
            }
        );
        foreach ((int i, History series) in report.History.Index())
        {
            Data($"series-{i}", Content(series, report.ToAges));
        }

        foreach (string script in Scripts)
        {
            page.Write($"<script>\n{Resource(script)}</script>\n");
        }
    }

    /// <summary>Five digits are more than a chart can show, and keep a whole archive's page small.</summary>
    public static JsonArray Numbers<T>(IEnumerable<T> rows, Func<T, double?> value) =>
        new([
            .. rows.Select(row =>
                value(row) is { } number && double.IsFinite(number)
                    ? JsonValue.Create(
                        double.Parse(number.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    )
                    : null
            ),
        ]);

    /// <summary>A table's keys for a title. A word speaks for itself, but a number needs its key's name.</summary>
    public static string GroupOf(TableId id) =>
        string.Join(", ", id.Keys.Select(key => key.Value.Any(char.IsLetter) ? key.Value : $"{key.Name} {key.Value}"));

    public static JsonObject PartsOfName(TableId id) =>
        new()
        {
            ["population"] = PlaceOf(id),
            ["source"] = FileOf(id),
            ["group"] = GroupOf(id),
            ["sex"] = Words.Sexes.For(id.Sex),
            ["years"] = Words.Years(id),
            ["variant"] = $"{Words.Kinds.For(id.Kind)} {id.Grid}".Trim(),
        };

    private static string PlaceOf(TableId id) => Criterion.CountryOf(id.Population) ?? id.Population;

    private static string FileOf(TableId id) => id.Source[(id.Source.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    /// <summary>Each reason in the words of its notice about this series or its file, or else by its name.</summary>
    private static string NotesOf(History series, ILookup<string, Notice> told)
    {
        bool IsAbout(Notice notice) =>
            notice.Table is null
                ? notice.File == series.Id.Source
                : History.KeyOf(notice.Table) == History.KeyOf(series.Id);
        return string.Join(
            ' ',
            series.Notes.Select(reason => told[reason].LastOrDefault(IsAbout)?.Message ?? $"Note: {reason}.")
        );
    }

    private static double? PercentError(double? estimate, double actual) =>
        estimate is { } value ? Math.Round(100 * (value - actual) / actual, 3) : null;

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static JsonObject Entry(History series, double[] toAges, ILookup<string, Notice> told) =>
        new()
        {
            ["code"] = series.Id.Population,
            ["population"] = PlaceOf(series.Id),
            ["sex"] = Words.Sexes.For(series.Id.Sex),
            ["kind"] = Words.Kinds.For(series.Id.Kind),
            ["grid"] = series.Id.Grid,
            ["keys"] = Words.Keys(series.Id),
            ["group"] = GroupOf(series.Id),
            ["source"] = FileOf(series.Id),
            ["notes"] = NotesOf(series, told),
            ["overTime"] = OverTime(series),
            ["xi"] = Numbers(toAges, age => series.Fits.GetValueOrDefault(age)?.Xi),
            ["worst"] = Numbers(toAges, age => series.Fits.GetValueOrDefault(age)?.Fitted.MaxErrorPercent),
            ["worstYear"] = new JsonArray([
                .. toAges.Select(age =>
                    JsonValue.Create(Words.Years(series.Fits.GetValueOrDefault(age)?.Fitted.Worst))
                ),
            ]),
        };

    /// <summary>What other series' pages need of this one.</summary>
    private static JsonObject OverTime(History series)
    {
        History.Year[] years = [.. series.Years.Values];
        Headline latest = series.Latest.Headline!;
        JsonArray Headlines(Func<Headline, double?> value) =>
            Numbers(years, year =>
                (year.Headline?.Age, year.Headline?.Until) == (latest.Age, latest.Until) ? value(year.Headline!) : null
            );
        JsonArray Years(Func<TableId, int> year) =>
            Numbers(years, one => If(one.Profile.Table.HasFirstYear, year(one.Profile.Table)));
        JsonObject overTime = new()
        {
            ["age"] = latest.Age,
            ["until"] = latest.Until,
            ["isModelled"] = latest.IsModelled,
            ["first"] = Years(id => id.FirstYear),
            ["last"] = Years(id => id.LastYear),
            ["expectancy"] = Headlines(headline => headline.Expectancy),
            ["low"] = latest.Low is null ? null : Headlines(headline => headline.Low),
            ["high"] = latest.Low is null ? null : Headlines(headline => headline.High),
        };
        if (series.Forecast is not null)
        {
            overTime["forecast"] = series.Forecast;
        }

        return overTime;
    }

    private static JsonObject Content(History series, double[] toAges)
    {
        History.Year[] years = [.. series.Years.Values];
        JsonArray Profiles(Func<Profile, double?> value) => Numbers(years, year => value(year.Profile));
        JsonObject AtAge(double age)
        {
            JsonArray Estimates(Func<Estimate, double?> value) =>
                Numbers(years, year =>
                    year.Estimates.GetValueOrDefault(age) is { HasLower: true } known ? value(known) : null
                );
            JsonArray Errors(Func<Estimate, double?> estimate) =>
                Estimates(row => row.HasActual ? PercentError(estimate(row), row.Actual) : null);
            var errors = new JsonObject
            {
                ["fitted"] = Errors(row =>
                    row.Upper - series.Fits.GetValueOrDefault(age)?.Xi * (row.Upper - row.Lower)
                ),
            };
            foreach ((int i, string rule) in ReportData.Rules.Index())
            {
                // The calibrated rule says nothing worth drawing about other species.
                errors[rule] = Errors(row =>
                    If(
                        row.Rules[i].HasValue
                            && !(rule == "calibrated" && row.Notes.Contains("OUTSIDE_CALIBRATION") && row.Actual < 15),
                        row.Rules[i].Value
                    )
                );
            }

            return new()
            {
                ["lower"] = Estimates(row => row.Lower),
                ["upper"] = Estimates(row => row.Upper),
                ["xi"] = Estimates(row => If(row.HasXi, row.Xi)),
                ["errors"] = errors,
            };
        }

        JsonObject content = new()
        {
            ["headline"] = series.Latest.Headline!.ToJson(),
            ["model"] = series.Model,
            ["actual"] = Numbers(years, year => year.Estimates.Values.FirstOrDefault(row => row.HasActual)?.Actual),
            ["median"] = Profiles(profile => If(profile.HasMedianAge, profile.MedianAge)),
            ["maxExpectancy"] = Profiles(profile => If(profile.HasAgeMaxExpectancy, profile.AgeMaxExpectancy)),
            ["minHazard"] = Profiles(profile => If(profile.HasAgeMinHazard, profile.AgeMinHazard)),
            ["flattest"] = Profiles(profile => If(profile.HasAgeFlattestSurvival, profile.AgeFlattestSurvival)),
            ["byToAge"] = new JsonArray([.. toAges.Select(AtAge)]),
            ["details"] = new JsonArray([.. years.Select(year => year.Detail)]),
        };
        if (series.Laws is not null)
        {
            content["laws"] = series.Laws;
        }

        return content;
    }
}
