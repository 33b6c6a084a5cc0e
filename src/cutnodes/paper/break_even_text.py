"""The break-even model in words and as a table."""

from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.paper.break_even import FACTORS, FINDINGS, Model, Span, model_of
from cutnodes.paper.conditions import PAPER_SAVINGS
from cutnodes.paper.designs import Variant
from cutnodes.paper.variants import VARIANT_COLUMNS, variants_of

MODEL = (
    "This is a model, not a measurement. The overhead of splitting is the measured time outside flows: finding blocks, "
    "building subgraphs and joining. The model multiplies it by one factor on every instance, leaves the flows as they "
    "were, and applies the rules without intervals. Finding 1 counts from where CN_1 and CN_0 tie at k = 75. "
    "The overhead of the authors' own programs is not known."
)
#: For a study that has not measured that kernel. A test holds this to the committed run.
ON_THE_PLAIN_KERNEL = (
    "On the plain kernel, which is nearer to the paper's, one overhead does explain all three at n = 1000 and P = 1, "
    "in the project's reference run of the study robustness."
)
_FAMILIES = ("PATH", "TREE")


def models_by_kernel(study: Study) -> dict[Variant, Model]:
    """For each kernel, its variant that is nearest to the paper's n and P."""
    variants = variants_of(study)
    nearest = [
        min((variant for variant in variants if variant.kernel == kernel), key=lambda variant: variant.distance)
        for kernel in dict.fromkeys(variant.kernel for variant in variants)
    ]
    return {variant: model_of(variants[variant]) for variant in nearest}


def model_summary(study: Study) -> list[str]:
    """For each kernel, how far the findings that fail are from holding, and whether one overhead explains all."""
    paragraphs, models = [], models_by_kernel(study)
    for variant, model in models.items():
        if len(model.spans) == len(FINDINGS):
            needs = [
                f"finding {number} would need {_short(span.low):,g} times our overhead"
                for number, span in model.spans.items()
                if span and span.low and span.low > 1
            ]
            conclusion = "; ".join([*[" and ".join(needs)] * bool(needs), _one_overhead(model)])
            nearer = " That kernel is the nearer to the paper's." * (variant.kernel == "plain")
            elsewhere = f" {ON_THE_PLAIN_KERNEL}" * (
                not model.common and "plain" not in {each.kernel for each in models}
            )
            paragraphs.append(f"In a model of costlier splitting, on the {variant}, {conclusion}.{nearer}{elsewhere}")
    return paragraphs


def break_even_paragraphs(study: Study) -> list[str]:
    models = models_by_kernel(study)
    paragraphs, variants = [MODEL], variants_of(study)
    for variant, model in models.items():
        own = [model_of(each) for other, each in variants.items() if other.kernel == variant.kernel]
        explained = sum(bool(each.common) for each in own)
        overall = f" One overhead explains all three in {explained} of this kernel's {len(own)} variants."
        paragraphs.append(f"On the {variant}, {_conclusion(model)}{overall * (len(own) > 1)}")
    return paragraphs + ["The ready study robustness gives this for both kernels."] * (len(models) == 1)


def _sentence(model: Model, number: int) -> str:
    span = model.spans[number]
    factors = f"at {_span_text(span)} times" if span else f"at no factor from {FACTORS[0]:g} to {FACTORS[-1]:,g} of"
    sentence = f"Finding {number} holds {factors} our overhead"
    if number == 1 and span and span.low and model.test_overhead:
        sentence += f"; at the tie, that is {span.low * model.test_overhead:.0%} of the time measured for CN_0"
    return f"{sentence}."


def break_even_table(study: Study) -> Table:
    holds, equals = "The rule holds", "Our best saving is the paper's"
    names = {f"Finding {number}": f"finding{number}" for number in FINDINGS} | {"All three": "all_three"}
    columns = [*VARIANT_COLUMNS, *(Column(head, (f"{name}_from", f"{name}_to"), holds) for head, name in names.items())]
    columns += [
        table.plain_column(f"{family}, {saving:.0%}", f"{family}_as_in_paper", equals)
        for family, saving in zip(_FAMILIES, PAPER_SAVINGS, strict=True)
    ]
    rows = []
    for variant, each in variants_of(study).items():
        model, missing = model_of(each), table.plain(None)
        spans = model.spans
        rows.append(
            [
                *map(table.plain, variant),
                *(_span_entry(spans[number]) if number in spans else missing for number in FINDINGS),
                _span_entry(model.common) if len(spans) == len(FINDINGS) else missing,
                *([*map(_factor_entry, model.papers_savings)] or [missing] * len(_FAMILIES)),
            ]
        )
    caption = (
        "A model: the factors on our overhead at which a finding would come out as in the paper. 1 is as measured."
    )
    return Table(
        "Break-even overheads", caption, columns, rows, [f"Factors from {FACTORS[0]:g} to {FACTORS[-1]:,g} are tried."]
    )


def _one_overhead(model: Model) -> str:
    """Whether one overhead explains all three findings, as a clause."""
    if len(model.spans) < len(FINDINGS):
        return "times or phases are missing, so the model cannot tell whether one overhead explains findings 1, 5 and 8"
    if common := model.common:
        return f"one overhead would explain findings 1, 5 and 8 together: {_span_text(common)} times ours"
    return "no one overhead would explain findings 1, 5 and 8 together"


def _conclusion(model: Model) -> str:
    spans = model.spans
    sentences = [f"{_one_overhead(model)}.", *(_sentence(model, number) for number in spans)]
    if model.best_savings and (first := spans.get(1)):
        ours = " and ".join(
            f"{best[first.first]:.0%} on {name}" for best, name in zip(model.best_savings, _FAMILIES, strict=True)
        )
        papers = " and ".join(f"{saving:.0%}" for saving in PAPER_SAVINGS)
        sentences.append(
            f"At the least overhead for finding 1, CN's best savings would be {ours}; the paper has {papers}."
        )
    return " ".join(sentences)


def _short(factor: float) -> float:
    return float(f"{factor:.2g}")


def _span_text(span: Span) -> str:
    low, high = (end and f"{_short(end):,g}" for end in (span.low, span.high))
    if low and high:
        return f"about {low}" if low == high else f"{low} to {high}"
    return f"{low} or more" if low else f"up to {high}" if high else f"{FACTORS[0]:g} to {FACTORS[-1]:,g}"


def _span_entry(span: Span | None) -> Entry:
    if span is None:
        return Entry("never")
    return Entry(_span_text(span), tuple(_short(FACTORS[place]) for place in span))


def _factor_entry(factor: float | None) -> Entry:
    return table.plain(_short(factor)) if factor else Entry("never")
