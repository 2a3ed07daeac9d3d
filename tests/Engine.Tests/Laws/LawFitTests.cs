namespace LifeGrpc.Engine.Tests;

public class LawFitTests
{
    private const double Share = 1e-6;
    private const double DaysInYear = 365;

    public static TheoryData<string, int> LawsAndWidths =>
        new()
        {
            { "gompertz", 1 },
            { "gompertz", 2 },
            { "makeham", 1 },
            { "makeham", 2 },
            { "kannisto", 1 },
            { "kannisto", 2 },
            { "weibull", 1 },
            { "weibull", 2 },
            { "siler", 1 },
            { "siler", 2 },
        };

    [Theory]
    [MemberData(nameof(LawsAndWidths))]
    public void Exact_rates_give_exact_parameters(string name, int width)
    {
        var truth = TrueLaw.Named(name);
        LawFit fit = truth.Law.Fit(truth.Counts(width));
        AssertNear(truth.Parameters, Values(fit));
        Assert.DoesNotContain(fit.Assumptions, doubt => doubt.Reason != "LAW_TOO_STEEP");
    }

    [Theory]
    [MemberData(nameof(LawsAndWidths))]
    public void Exact_survivors_give_exact_parameters_without_standard_errors(string name, int width)
    {
        var truth = TrueLaw.Named(name);
        LawFit fit = truth.Law.Fit(truth.Survivors(width));
        AssertNear(truth.Parameters, Values(fit));
        Check.All(fit.Parameters, parameter => Assert.Null(parameter.StandardError));
        Assert.Contains(fit.Assumptions, doubt => doubt.Reason == "LAW_WITHOUT_COUNTS");
    }

    [Theory]
    [InlineData("gompertz", 1)]
    [InlineData("gompertz", 2)]
    [InlineData("weibull", 2)]
    public void Life_expectancy_is_that_of_the_closed_form(string name, int width)
    {
        var truth = TrueLaw.Named(name);
        AssertNear(truth.Mean, truth.Law.Fit(truth.Counts(width)).Expectancy.Value);
    }

    // Kannisto's hazard levels off at 1 in whatever unit, so that law does depend on it.
    [Theory]
    [InlineData("gompertz")]
    [InlineData("makeham")]
    [InlineData("weibull")]
    [InlineData("siler")]
    public void Counts_in_days_give_the_fit_of_counts_in_years(string name)
    {
        var truth = TrueLaw.Named(name);
        LawFit years = truth.Law.Fit(truth.Counts(2, new Random(1)));
        LawFit days = truth.Law.Fit(truth.Counts(2, new Random(1), unitsInYear: DaysInYear));
        AssertSameInDays(years, days);
        AssertNear(years.Aic, days.Aic);
    }

    [Theory]
    [InlineData("gompertz")]
    [InlineData("weibull")]
    public void Lifespans_in_days_give_the_fit_of_lifespans_in_years(string name)
    {
        var truth = TrueLaw.Named(name);
        Lifespan[] years = truth.Lives(new Random(2), 60);
        Lifespan[] days =
        [
            .. years.Select(life => new Lifespan(life.Age * DaysInYear, life.Censored, life.Entry * DaysInYear)),
        ];
        AssertSameInDays(Fit(truth.Law, years), Fit(truth.Law, days));
    }

    [Theory]
    [InlineData("gompertz")]
    [InlineData("weibull")]
    public void Weights_are_repeated_rows(string name)
    {
        var truth = TrueLaw.Named(name);
        Lifespan[] lives = truth.Lives(new Random(3), 40);
        LawFit weighed = Fit(truth.Law, [.. lives.Select((life, i) => life with { Weight = 1 + i % 4 })]);
        LawFit repeated = Fit(truth.Law, [.. lives.SelectMany((life, i) => Enumerable.Repeat(life, 1 + i % 4))]);
        AssertNear(Values(repeated), Values(weighed));
        AssertNear(Errors(repeated), Errors(weighed));
        AssertNear(repeated.LogLikelihood, weighed.LogLikelihood);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(3.0)]
    public void The_open_group_is_not_used(double openRate)
    {
        var truth = TrueLaw.Named("gompertz");
        LawFit fit = truth.Law.Fit(truth.Counts(1, openRate: openRate), toAge: 99);
        AssertNear(truth.Parameters, Values(fit));
        Assert.Equal(15, fit.ToAge);
    }

    // Expected values from Rscript: glm(deaths ~ I(age + 0.5), poisson, offset = log(exposure)), on the closed groups.
    [Fact]
    public void Gompertz_on_counts_agrees_with_glm()
    {
        LawFit fit = MortalityLaw.Gompertz.Fit(
            TrueLaw.TableOf(
                [60, 61, 62, 63, 64, 65, 66, 67, 68],
                [11, 9, 16, 14, 0, 22, 19, 27, 300],
                [1000, 950, 930, 870, 40, 800, 720, 690, 3000]
            )
        );
        double a = Math.Exp(-15.891475345742);
        AssertNear([a, 0.186436511827], Values(fit));
        AssertNear([a * 2.5197726432917, 0.0389174427119], Errors(fit));
        AssertNear(39.8278306759, fit.Aic);
    }

    // Expected values from Rscript: survreg(Surv(age, died) ~ 1). Its intercept is log(scale), and its Log(scale) is −log(shape).
    [Fact]
    public void Weibull_on_censored_lifespans_agrees_with_survreg()
    {
        double[] died = [3, 7, 11, 11, 14, 18, 21, 22];
        double[] censored = [8, 15, 25, 25];
        LawFit fit = Fit(
            MortalityLaw.Weibull,
            [.. died.Select(age => new Lifespan(age)), .. censored.Select(age => new Lifespan(age, Censored: true))]
        );
        double shape = Math.Exp(0.652791235518);
        double scale = Math.Exp(3.010571205057);
        AssertNear([shape, scale], Values(fit));
        AssertNear([shape * 0.299019441005, scale * 0.184707616395], Errors(fit));
        AssertNear(-31.079259968485, fit.LogLikelihood);
    }

    private static LawFit Fit(MortalityLaw law, Lifespan[] lives) => law.Fit(KaplanMeier.FromLifespans(lives));

    private static double[] Values(LawFit fit) => [.. fit.Parameters.Select(parameter => parameter.Value)];

    private static double[] Errors(LawFit fit) =>
        [.. fit.Parameters.Select(parameter => parameter.StandardError.Value)];

    private static void AssertSameInDays(LawFit years, LawFit days)
    {
        double[] ages = [1, 4, 8, 12, 15];
        Check.All(ages, age => AssertNear(years.HazardAt(age), days.HazardAt(age * DaysInYear) * DaysInYear));
        AssertNear(years.Expectancy.Value, days.Expectancy.Value / DaysInYear);
        AssertNear(years.Expectancy.StandardError.Value, days.Expectancy.StandardError.Value / DaysInYear);
    }

    private static void AssertNear(double expected, double actual) =>
        Assert.Equal(expected, actual, Share * Math.Abs(expected));

    private static void AssertNear(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Check.All(expected.PairedWith(actual), pair => AssertNear(pair.First, pair.Second));
    }
}
