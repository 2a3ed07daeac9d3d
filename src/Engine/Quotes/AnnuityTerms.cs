namespace LifeGrpc.Engine;

/// <summary>How an annuity of 1 a year is paid. Each payment is made in advance.</summary>
/// <param name="Interest">The yearly rate, such as 0.03.</param>
public sealed record AnnuityTerms(double Interest)
{
    private const int MostPayments = 365;

    // A calendar year must not pass for an age.
    private const double MostAge = 1000;

    /// <summary>The equal payments in a year.</summary>
    public int Payments { get; init; } = 1;

    /// <summary>The age of the first payment, for one who is younger. By default it is made at once.</summary>
    public double? DeferredTo { get; init; }

    /// <summary>The age from which nothing more is paid, to the person or to a partner. By default there is none.</summary>
    public double? Until { get; init; }

    /// <summary>The share of each payment that goes to a partner once the person has died.</summary>
    public double PartnerShare { get; init; }

    internal void Validate()
    {
        Annuity.RequireInterest(Interest);
        Require(Payments is >= 1 and <= MostPayments, "The payments in a year are from 1 to 365, such as 12.");
        Require(PartnerShare is >= 0 and <= 1, "A partner's share is from 0 to 1, such as 0.5 for half.");
        Require(DeferredTo is null or (>= 0 and <= MostAge), "An annuity is deferred to an age, such as 65.");
        Require(
            Until is null || (Until > (DeferredTo ?? 0) && Until <= MostAge),
            "An annuity ends at an age, such as 75, after that at which it starts."
        );
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InputException(Reasons.InvalidOptions, rule);
        }
    }
}
