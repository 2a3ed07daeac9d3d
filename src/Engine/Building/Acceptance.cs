namespace LifeGrpc.Engine;

/// <summary>Stops a result that rests on a blocking assumption, unless the user has accepted its reason.</summary>
internal static class Acceptance
{
    // More are the same doubt again, for another part of a sum.
    private const int MostOfOneReason = 3;

    // Accepting one of these gives a number that is nobody's life expectancy, so it is never suggested.
    private static readonly Reason[] NeverOffered =
    [
        Reasons.ImplausibleTable,
        Reasons.OneCause,
        Reasons.UnlikeReference,
        Reasons.DeathRegister,
    ];

    /// <exception cref="InputException">A name is no reason, or that of a fault which leaves no result.</exception>
    public static void Validate(IEnumerable<string> accepted)
    {
        foreach (string name in accepted)
        {
            Reason? reason = Reasons.All.FirstOrDefault(known => IsNamed(known.Name, name));
            if (reason is null)
            {
                throw InputException.Of(Reasons.InvalidOptions, $"There is no reason '{name}' to accept.");
            }

            if (reason.Refuses)
            {
                throw InputException.Of(
                    Reasons.InvalidOptions,
                    $"{reason.Name} leaves no result to accept. Follow the advice that comes with it."
                );
            }
        }
    }

    /// <summary>The assumptions, with those that are accepted as notes.</summary>
    /// <exception cref="InputException">One of the others is blocking.</exception>
    public static IReadOnlyList<Assumption> Settle(
        IReadOnlyList<Assumption> assumed,
        IReadOnlyCollection<string> accepted
    )
    {
        if (!assumed.Any(one => one.IsMaterial))
        {
            return assumed;
        }

        Assumption[] settled = [.. assumed.Select(one => Includes(accepted, one.Reason) ? AsNote(one) : one)];
        Assumption[] blocking =
        [
            .. settled.Where(one => one.Gravity == Gravity.Blocking).DistinctBy(one => (one.Reason, one.Message)),
        ];
        if (blocking.Length > 0)
        {
            throw Rejection(blocking);
        }

        return settled;
    }

    /// <exception cref="InputException">The table rests on a blocking assumption that its options do not accept.</exception>
    public static LifeTable Settle(LifeTable table)
    {
        IReadOnlyList<Assumption> assumed = table.Method.Assumptions;
        IReadOnlyList<Assumption> settled = Settle(assumed, table.Options.Accept);
        return settled == assumed ? table : table.With(table.Method.Assuming(settled));
    }

    public static bool Includes(IReadOnlyCollection<string> accepted, string reason) =>
        accepted.Any(name => IsNamed(reason, name));

    private static bool IsNamed(string reason, string name) => reason.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static Assumption AsNote(Assumption accepted) =>
        accepted.IsMaterial ? accepted with { Gravity = Gravity.Note, Remedy = null, Alternative = null } : accepted;

    /// <summary>One rejection tells of them all, so that the user need not find them one run at a time.</summary>
    private static InputException Rejection(Assumption[] blocking)
    {
        Assumption first = blocking[0];
        List<Remedy> remedies = [.. first.Remedies];
        if (!blocking.Any(one => NeverOffered.Any(one.Is)))
        {
            remedies.Add(new("accept", string.Join(',', blocking.Select(one => one.Reason).Distinct())));
        }

        // To accept a reason is to accept every doubt that has it, so the user must have seen them.
        IEnumerable<Assumption> told = blocking
            .GroupBy(one => one.Reason)
            .SelectMany(alike => alike.Take(MostOfOneReason));
        IEnumerable<string> others = told.Skip(1).Select(one => $" Also ({one.Reason}): {one.Message}");
        return new(first.Reason, first.Message + string.Concat(others)) { Remedies = remedies, Line = first.Line };
    }
}
