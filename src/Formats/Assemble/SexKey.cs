namespace LifeGrpc.Formats;

/// <summary>The sexes of one key column, by all the values that it has shown so far.</summary>
internal sealed class SexKey(string header)
{
    private readonly SexCodes _codes = new(header);
    private readonly Dictionary<string, Sex?> _given = [];
    private Assumption? _correction;
    private bool _usedNumbers;

    /// <summary>Takes in the values of a batch of tables, before any of them is named.</summary>
    public void Learn(IEnumerable<string> texts)
    {
        string[] fresh = [.. texts.Distinct().Where(_codes.Add)];
        if (fresh.Length == 0)
        {
            return;
        }

        foreach ((string text, Sex? given) in _given.ToArray())
        {
            Sex? now = _codes.Of(text);
            _given[text] = now;
            if (given is { } sex && now != sex)
            {
                _correction ??= Correction(text, sex, fresh[0]);
            }
        }
    }

    public Sex? Of(string text)
    {
        if (!_given.TryGetValue(text, out Sex? sex))
        {
            sex = _codes.Of(text);
            _usedNumbers |= sex is not null && char.IsDigit(text[0]);
            _given[text] = sex;
        }

        return sex;
    }

    /// <summary>Adds what has to be said of the sexes that were given.</summary>
    public void Explain(List<Assumption> assumed)
    {
        if (_correction is not null)
        {
            assumed.Add(_correction);
        }
        else if (_usedNumbers)
        {
            assumed.Add(SexCodes.AsIso(header));
        }
    }

    /// <summary>The first tables of a large file are gone by the time that a later code shows what theirs meant.</summary>
    private static Assumption Correction(string text, Sex given, string late) =>
        new(
            Reasons.SexCodesAssumed,
            $"Tables far above with sex {FileFault.Quote(text)} were called {given.ToString().ToLowerInvariant()}, which does not hold beside {FileFault.Quote(late)}. Write the sexes as words, or sort the file so that both come early."
        )
        {
            Gravity = Gravity.Warning,
        };
}
