namespace LifeGrpc.Server;

internal static class PersonMapping
{
    /// <exception cref="RpcException">A date or a sex is malformed.</exception>
    public static PersonRow FromWire(Wire.Person person, string field) => new(null, Of(person, null, field), null);

    private static Annuitant Of(Wire.Person person, Wire.Person? partnerOf, string field) =>
        new()
        {
            Age = person.HasAge ? person.Age : null,
            Birth = person.Birth.Length > 0 ? ReadMapping.DateOf(person.Birth, $"{field}.birth") : null,
            Sex = ReadMapping.Known(person.Sex, $"{field}.sex").FromWire(),
            Rating = person.HasRating ? person.Rating : null,
            Duration = person.HasDuration ? person.Duration : null,
            Partner =
                person.Partner is { } partner && partnerOf is null ? Of(partner, person, $"{field}.partner") : null,
            PartnerShare = person.HasPartnerShare ? person.PartnerShare : null,
            DeferredTo = person.HasDeferredTo ? person.DeferredTo : null,
            Until = person.HasUntil ? person.Until : null,
            KeyOf = name => KeyOf(person, name) ?? KeyOf(partnerOf, name),
        };

    private static string? KeyOf(Wire.Person? person, string name) =>
        person?.Keys.FirstOrDefault(key => key.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
}
