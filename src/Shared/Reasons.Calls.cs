namespace LifeGrpc;

internal static partial class Reasons
{
    // A request is refused.

    /// <summary>An age is negative, out of order, or outside what the calculation takes.</summary>
    /// <remarks>Correct the age that the message names, and keep <c>--to-age</c> above <c>--from-age</c>.</remarks>
    public static readonly Reason InvalidAge = Refusal("INVALID_AGE");

    /// <summary>A rule for estimating is unknown, has impossible weights, or was made for other ages.</summary>
    /// <remarks>
    /// Give <c>--rule</c> a rule that <c>lifegrpc estimate --help</c> lists, or use the ages that it was made for.
    /// </remarks>
    public static readonly Reason InvalidRule = Refusal("INVALID_RULE");

    /// <summary>A fit was asked for too few or too many ages, or was given both their number and the ages.</summary>
    /// <remarks>Give either <c>--nodes</c>, within the range in the message, or <c>--via</c>.</remarks>
    public static readonly Reason InvalidNodes = Refusal("INVALID_NODES");

    /// <summary>An entry of <c>--columns</c> has an unknown role, or no header.</summary>
    /// <remarks>Write each as ROLE=HEADER, such as <c>--columns age=x,lx=number</c>.</remarks>
    public static readonly Reason InvalidColumns = Refusal("INVALID_COLUMNS");

    /// <summary>The recipe is of another version, lacks a role, or has one that is unknown or still in doubt.</summary>
    /// <remarks>Mend the block that the message names.</remarks>
    public static readonly Reason InvalidRecipe = Refusal("INVALID_RECIPE");

    /// <summary>
    /// The years run backward, or the tables asked for cannot be built from Human Mortality Database (HMD) counts.
    /// </summary>
    /// <remarks>
    /// Put the earlier year first, and from HMD counts ask for period tables on a grid such as <c>--grid 1x1</c>.
    /// </remarks>
    public static readonly Reason InvalidSelection = Refusal("INVALID_SELECTION");

    /// <summary>An option has a value that it cannot take, or two options cannot go together.</summary>
    /// <remarks>Change or leave out the option that the message names.</remarks>
    public static readonly Reason InvalidOptions = Refusal("INVALID_OPTIONS");

    /// <summary>The confidence level is not between 0 and 1.</summary>
    /// <remarks>Give it as a share, such as <c>--confidence 0.95</c>.</remarks>
    public static readonly Reason InvalidConfidence = Refusal("INVALID_CONFIDENCE");

    /// <summary>The amount by which numbers may be off is negative or not a number.</summary>
    /// <remarks>Give 0 or more to <c>--survival-rounding</c> and <c>--expectancy-rounding</c>.</remarks>
    public static readonly Reason InvalidRounding = Refusal("INVALID_ROUNDING");

    /// <summary>The checkpoint to resume from has a negative offset.</summary>
    /// <remarks>Set <c>resume</c> to the last checkpoint that you received, unchanged.</remarks>
    public static readonly Reason InvalidCheckpoint = Refusal("INVALID_CHECKPOINT");

    /// <summary>The server received a message that is not valid protobuf.</summary>
    /// <remarks>Generate the client from <c>protos/</c>, and send the request type of this call.</remarks>
    public static readonly Reason InvalidMessage = Refusal("INVALID_MESSAGE");

    /// <summary>The request holds a choice that this server does not know.</summary>
    /// <remarks>Use a value from the server's version of the contract, or update the server.</remarks>
    public static readonly Reason UnknownEnumValue = Refusal("UNKNOWN_ENUM_VALUE");

    /// <summary>A message after the first held options, or nothing, instead of an input.</summary>
    /// <remarks>Send the options once, in the first message, and an input in each later one.</remarks>
    public static readonly Reason OptionsNotFirst = Refusal("OPTIONS_NOT_FIRST");

    /// <summary>The call cannot use input of this kind.</summary>
    /// <remarks>Send it to a call that takes it, such as population counts to <c>census</c>.</remarks>
    public static readonly Reason UnusableInput = Refusal("UNUSABLE_INPUT");

    /// <summary>More than one table could be the first or the second of a comparison.</summary>
    /// <remarks>
    /// Describe each with <c>--first</c> and <c>--second</c>, such as <c>--first sex=male,year=1950</c>.
    /// </remarks>
    public static readonly Reason TooManyTables = Refusal("TOO_MANY_TABLES");

    /// <summary>A comparison did not find both of its tables.</summary>
    /// <remarks>
    /// See what the input holds with <c>lifegrpc inspect</c>, and correct the selection, <c>--first</c> or
    /// <c>--second</c>.
    /// </remarks>
    public static readonly Reason TooFewTables = Refusal("TOO_FEW_TABLES");

    /// <summary>
    /// Two tables or sets of counts do not have in common the ages needed to compare or combine them.
    /// </summary>
    /// <remarks>Give them the same age groups, or compare from a <c>--from-age</c> that both have.</remarks>
    public static readonly Reason NoSharedAges = Refusal("NO_SHARED_AGES");

    /// <summary>
    /// The numbers cannot all be true of one population, or of any human one where the human model is used.
    /// </summary>
    /// <remarks>
    /// Check the numbers that the message names, and for <c>bounds</c> allow for rounding with
    /// <c>--survival-rounding</c> or <c>--expectancy-rounding</c>.
    /// </remarks>
    public static readonly Reason ContradictoryInput = Refusal("CONTRADICTORY_INPUT");

    // A call fails.

    /// <summary>The input or the options changed between a broken call and its resumption.</summary>
    /// <remarks>Discard the results so far, and start again without a checkpoint.</remarks>
    public static readonly Reason SourceChanged = Refusal("SOURCE_CHANGED");

    /// <summary>A folder cannot be listed, or the temporary folder cannot be written.</summary>
    /// <remarks>Check the permissions and free space on the machine that does the work.</remarks>
    public static readonly Reason StorageFailed = Refusal("STORAGE_FAILED");

    /// <summary>The server has no dataset of that name.</summary>
    /// <remarks>List the names with <c>lifegrpc datasets --server URL</c>.</remarks>
    public static readonly Reason DatasetNotFound = Refusal("DATASET_NOT_FOUND");

    /// <summary>A message, file, table or call is larger than a limit allows, or memory ran out.</summary>
    /// <remarks>Send or ask for less at a time, or have the server's operator raise the limit that is named.</remarks>
    public static readonly Reason LimitExceeded = Refusal("LIMIT_EXCEEDED");

    /// <summary>The server needs a bearer token, and the call had none.</summary>
    /// <remarks>Give one with <c>--token</c>, or in the variable <c>LIFEGRPC_TOKEN</c>.</remarks>
    public static readonly Reason TokenMissing = Refusal("TOKEN_MISSING");

    /// <summary>The bearer token has expired, or was not issued for this server.</summary>
    /// <remarks>Get a new token for this server from its identity provider.</remarks>
    public static readonly Reason TokenInvalid = Refusal("TOKEN_INVALID");

    /// <summary>The server cannot reach the identity provider that checks tokens.</summary>
    /// <remarks>Try again later, and tell the server's operator if it lasts.</remarks>
    public static readonly Reason IdentityProviderUnavailable = Refusal("IDENTITY_PROVIDER_UNAVAILABLE");

    /// <summary>The call did not finish before its deadline.</summary>
    /// <remarks>Allow more time, or send less.</remarks>
    public static readonly Reason DeadlineExceeded = Refusal("DEADLINE_EXCEEDED");

    /// <summary>The server is stopping, and ended the call early.</summary>
    /// <remarks>Resume from the last checkpoint, on another replica or later.</remarks>
    public static readonly Reason ShuttingDown = Refusal("SHUTTING_DOWN");

    /// <summary>The caller cancelled the call, or went away.</summary>
    /// <remarks>Call again if you still want the results.</remarks>
    public static readonly Reason Cancelled = Refusal("CANCELLED");

    /// <summary>The service failed through a fault of its own.</summary>
    /// <remarks>Report it, with the message and an input that causes it.</remarks>
    public static readonly Reason Internal = Refusal("INTERNAL");

    // The client gets no reason from a server.

    /// <summary>No gRPC server answered at the address.</summary>
    /// <remarks>
    /// Check that the server runs, and that <c>--server</c> has its host, its port, and <c>https://</c> if it uses TLS.
    /// </remarks>
    public static readonly Reason ServerUnreachable = Refusal("SERVER_UNREACHABLE");

    /// <summary>A token would have gone beyond this machine without TLS, so nothing was sent.</summary>
    /// <remarks>Use an address with <c>https://</c>, or on a network that you trust give <c>--insecure-token</c>.</remarks>
    public static readonly Reason InsecureToken = Refusal("INSECURE_TOKEN");

    /// <summary>The connection ended before the call was complete.</summary>
    /// <remarks>Treat the results as incomplete, and resume or call again.</remarks>
    public static readonly Reason ConnectionLost = Refusal("CONNECTION_LOST");

    /// <summary>The call failed without a reason from LifeGrpc, as when a proxy refuses it.</summary>
    /// <remarks>Read the message, and check whatever stands between the client and the server.</remarks>
    public static readonly Reason Unknown = Refusal("UNKNOWN");
}
