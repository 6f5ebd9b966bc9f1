"""Reads what changeover rules have in place of numbers: `X` or 9999 for hours, `all` for a stage."""

import polars as pl

from ..report import Report

TABLE = "changeovers"
EVERY = ("*", "%", ".*", "any", "all", "both", "alle", "hepsi", "tümü")
BAN_WORDS = "x+|no|never|forbidden|prohibited|not.(?:allowed|possible)|impossible|inf|infinity|∞|yasak|verboten"
LONGEST_USUAL_HOURS = 48
NEVER_HOURS = 999
NINES = r"^(?:9[., ]?){3,}(?:[.,]0+)?(?:E0)?\D*$"


def read_rule_words(report: Report) -> None:
    """Rewrites the report's own copy of the raw table."""
    is_ban = pl.col("hours").str.contains(f"(?i)^(?:{BAN_WORDS})$")
    report.raw[TABLE] = report.raw[TABLE].with_columns(
        hours=pl.when(~is_ban).then("hours"),
        forbidden=pl.when(is_ban).then(pl.lit("yes")).otherwise("forbidden"),
        stage=pl.when(~pl.col("stage").str.to_lowercase().is_in(EVERY)).then("stage"),
    )


def with_long_changes_forbidden(report: Report, rules: pl.DataFrame) -> pl.DataFrame:
    """Where a table has no way to forbid a change, plants write 9999 for its time. Nines need no warning."""
    hours, texts = pl.col("hours"), report.raw[TABLE]["hours"]
    is_nines = pl.lit(texts.str.contains(NINES)) & (hours > LONGEST_USUAL_HOURS)
    is_ban = (is_nines | (hours >= NEVER_HOURS)).fill_null(False)
    message = "hours {value} is too long for a changeover, so the change is read as forbidden"
    remedy = "If it is, write yes in a column named forbidden. If not, check the value and its unit."
    report.rows(
        TABLE,
        rules.filter(is_ban, ~is_nines, ~pl.col("forbidden")),
        "unusual_value",
        "hours",
        message,
        remedy,
        "warning",
    )
    return rules.with_columns(pl.col("forbidden") | is_ban, hours=pl.when(is_ban).then(0.0).otherwise(hours))
