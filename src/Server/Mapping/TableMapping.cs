namespace LifeGrpc.Server;

internal static class TableMapping
{
    public static Wire.TableId ToWire(this TableId id)
    {
        var sent = new Wire.TableId
        {
            Population = id.Population,
            Sex = id.Sex.ToWire(),
            Kind = id.Kind.ToWire(),
            Grid = id.Grid,
            Source = id.Source,
        };
        if (id.Years is { } years)
        {
            sent.FirstYear = years.First;
            sent.LastYear = years.Last;
        }
        for (int i = 0; i < id.Keys.Count; i++)
        {
            sent.Keys.Add(new Wire.Key { Name = id.Keys[i].Key, Value = id.Keys[i].Value });
        }

        return sent;
    }

    public static TableId FromWire(Wire.TableId id) =>
        new()
        {
            Population = id.Population,
            Sex = ReadMapping.Known(id.Sex, "input").FromWire(),
            Years = YearsOf(id),
            Kind = ReadMapping.Known(id.Kind, "input").FromWire(),
            Grid = id.Grid,
            Source = id.Source,
            Keys = [.. id.Keys.Select(key => KeyValuePair.Create(key.Name, key.Value))],
        };

    public static Wire.Notice ToWire(this Notice notice)
    {
        var sent = new Wire.Notice
        {
            Severity = notice.Severity switch
            {
                Severity.Info => Wire.Severity.Info,
                Severity.Warning => Wire.Severity.Warning,
                _ => Wire.Severity.Rejected,
            },
            Reason = notice.Reason,
            Message = notice.Message,
            File = notice.File,
            Sheet = notice.Sheet ?? "",
            Table = notice.Table?.ToWire(),
            Remedies =
            {
                notice.Remedies.Select(remedy => new Wire.Remedy { Option = remedy.Option, Value = remedy.Value }),
            },
        };
        notice.Line.IfPresent(sent, static (to, line) => to.Line = line);
        return sent;
    }

    /// <summary>Generated optional fields cannot be assigned null.</summary>
    public static void IfPresent<TValue, TMessage>(this TValue? value, TMessage message, Action<TMessage, TValue> set)
        where TValue : struct
    {
        if (value is { } present)
        {
            set(message, present);
        }
    }

    /// <summary>As the other, where a closure costs nothing that matters.</summary>
    public static void IfPresent<TValue>(this TValue? value, Action<TValue> set)
        where TValue : struct => value.IfPresent(set, static (action, present) => action(present));

    private static Years? YearsOf(Wire.TableId id)
    {
        if (!id.HasFirstYear)
        {
            return null;
        }

        return new(id.FirstYear, id.HasLastYear ? id.LastYear : id.FirstYear);
    }
}
