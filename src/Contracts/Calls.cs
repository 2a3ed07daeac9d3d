// Each streaming call declares here that its three messages have the shared shape.
namespace LifeGrpc.Contracts;

public partial class EstimateOptions : ICallOptions;

public partial class EstimateRequest : ICallRequest<EstimateOptions>;

public partial class EstimateResponse : ICallResponse<Estimate>;

public partial class FitOptions : ICallOptions;

public partial class FitRequest : ICallRequest<FitOptions>;

public partial class FitResponse : ICallResponse<Fit>;

public partial class ProfileOptions : ICallOptions;

public partial class ProfileRequest : ICallRequest<ProfileOptions>;

public partial class ProfileResponse : ICallResponse<Profile>;

public partial class CurvesOptions : ICallOptions;

public partial class CurvesRequest : ICallRequest<CurvesOptions>;

public partial class CurvesResponse : ICallResponse<CurvePoint>;

public partial class CensusOptions : ICallOptions;

public partial class CensusRequest : ICallRequest<CensusOptions>;

public partial class CensusResponse : ICallResponse<CensusEstimate>;

public partial class TablesOptions : IRowOptions;

public partial class TablesRequest : ICallRequest<TablesOptions>;

public partial class TablesResponse : ICallResponse<CompleteTable>;

public partial class CompareOptions : ICallOptions;

public partial class CompareRequest : ICallRequest<CompareOptions>;

public partial class CompareResponse : ICallResponse<AgeContribution>;

public partial class InspectOptions : ICallOptions;

public partial class InspectRequest : ICallRequest<InspectOptions>;

public partial class InspectResponse : ICallResponse<Inspection>;

public partial class StagesOptions : ICallOptions;

public partial class StagesRequest : ICallRequest<StagesOptions>;

public partial class StagesResponse : ICallResponse<StageExpectancy>;

public partial class ModelOptions : IRowOptions;

public partial class ModelRequest : ICallRequest<ModelOptions>;

public partial class ModelResponse : ICallResponse<CompleteTable>;

public partial class ForecastOptions : IRowOptions, ITrendOptions;

public partial class ForecastRequest : ICallRequest<ForecastOptions>;

public partial class ForecastResponse : ICallResponse<CompleteTable>;

public partial class LawOptions : ICallOptions;

public partial class LawRequest : ICallRequest<LawOptions>;

public partial class LawResponse : ICallResponse<LawFit>;

public partial class SurvivalOptions : ICallOptions;

public partial class SurvivalRequest : ICallRequest<SurvivalOptions>;

public partial class SurvivalResponse : ICallResponse<GroupSurvival>;

public partial class QuoteOptions : ITrendOptions;

public partial class QuoteFilesRequest : ICallRequest<QuoteOptions>;

public partial class QuoteFilesResponse : ICallResponse<PersonQuote>;

public partial class RatesOptions : ICallOptions;

public partial class RatesRequest : ICallRequest<RatesOptions>;

public partial class RatesResponse : ICallResponse<CauseRates>;

public partial class InequalityOptions : ICallOptions;

public partial class InequalityRequest : ICallRequest<InequalityOptions>;

public partial class InequalityResponse : ICallResponse<InequalityIndex>;
