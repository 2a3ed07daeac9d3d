namespace LifeGrpc.Cli;

/// <summary>A command whose help has examples, and its options in groups.</summary>
internal abstract class DescribedCommand(string name, string description) : Command(name, description)
{
    private readonly List<(string Title, Option[] Options)> _groups = [];

    public IReadOnlyList<(string Title, Option[] Options)> Groups => _groups;

    /// <summary>What its users have and want, which heads it on the front page.</summary>
    public string Occasion { get; set; } = "";

    /// <summary>What each is for, and what follows the command's name.</summary>
    public abstract (string Purpose, string Arguments)[] Examples { get; }

    protected void AddGroup(string title, IEnumerable<Option> options)
    {
        Option[] group = [.. options];
        Array.ForEach(group, Add);
        if (group.Length > 0)
        {
            _groups.Add((title, group));
        }
    }
}
