"""The commands `table` and `calibrate`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from yieldline.cli.options import AsJson, Force, Sought, Target, TimeLimit, Units, progress
from yieldline.derivations.errors import InputError
from yieldline.derivations.worker import TIME_LIMIT

Data = Annotated[Path, typer.Argument(metavar="DATA", help="A CSV or .xlsx file.", readable=False)]
Inputs = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[KEY=VALUE]...",
        help="For an input that has no column of its name: a constant (phi=37deg), a column "
        '("D=span[m]") or arithmetic on columns ("a=a - w/2 [mm]").',
    ),
]
Where = Annotated[
    str | None, typer.Option(metavar="CONDITION", help='Use only some rows: "rho_v = 0".')
]
SheetName = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The workbook's sheet to read.")
]
HeaderRow = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="The row of headings, if it is not found.")
]
DecimalMark = Annotated[
    str | None, typer.Option(metavar=".|,", help="The decimal mark, if the file leaves it open.")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="A text file's code page, such as cp1250.")
]
_OUT = typer.Option("--out", "-o", metavar="OUT.csv|OUT.xlsx", help="The rows, with results.")


def table(
    target: Target,
    data: Data,
    out: Annotated[Path, _OUT],
    inputs: Inputs = None,
    where: Where = None,
    unit: Units = None,
    sheet: SheetName = None,
    header_row: HeaderRow = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
    sought: Sought = None,
    formulas: Annotated[
        bool, typer.Option("--formulas", help="Write the results into OUT.xlsx as live formulas.")
    ] = False,
) -> None:
    """Give the load, regime and optimum for each row of a table.

    A bad row is reported by its number, and the rest go on. The limit is 100,000 rows, 2,000,000
    cells and 20 MB.

    Example: yieldline table punching slabs.xlsx "D=support[m]" phi=37deg --unit kN -o loads.xlsx
    """
    from yieldline.tables import reports, results

    with progress(f"Working through {data}"):
        result = results.table(
            target,
            data,
            out,
            where=where,
            unit=unit,
            sheet=sheet,
            header_row=header_row,
            decimal=decimal,
            encoding=encoding,
            force=force,
            time_limit=time_limit,
            solve_for=sought,
            formulas=formulas,
            **_keywords(inputs),
        )
    print(reports.table_text(result, sought), f"Wrote {out}.", sep="\n")


def calibrate(
    target: Target,
    data: Data,
    inputs: Inputs = None,
    test: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help='The measured load: "V[kN]". Else the column test.'),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="OUT.svg|OUT.png|OUT.pdf", help="Draw a scatter plot.")
    ] = None,
    out: Annotated[Path | None, _OUT] = None,
    where: Where = None,
    unit: Units = None,
    sheet: SheetName = None,
    header_row: HeaderRow = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
    force: Force = False,
    time_limit: TimeLimit = TIME_LIMIT,
    fit: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN...", help="Fit ν as a power law in these.")
    ] = None,
    series: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Hold out each series of tests in turn.")
    ] = None,
) -> None:
    """Compare a formula with test results, and fit the effectiveness factor ν.

    The table is read as by `table`.

    Example: yieldline calibrate beam_shear beams.csv --test "V[kN]" --plot beams.svg
    """
    from yieldline.tables import calibration, reports

    # An option takes one word, so the other columns of --fit arrive among the inputs.
    columns = [each for each in inputs or [] if fit and "=" not in each]
    keywords = _keywords([each for each in inputs or [] if each not in columns])
    if test is not None and "test_" in keywords:
        raise InputError("The measured load is given twice. Keep --test.")
    with progress(f"Comparing with {data}"):
        result = calibration.calibrate(
            target,
            data,
            out,
            test=test,
            plot=plot,
            where=where,
            unit=unit,
            sheet=sheet,
            header_row=header_row,
            decimal=decimal,
            encoding=encoding,
            force=force,
            time_limit=time_limit,
            fit=[*(fit or []), *columns],
            series=series,
            **keywords,
        )
    if as_json:
        print(json.dumps(reports.calibration_record(result), indent=1))
        return
    print(reports.calibration_text(result))
    if written := [str(path) for path in (out, plot) if path]:
        print(f"\nWrote {', '.join(written)}.")


def _keywords(pairs: list[str] | None) -> dict[str, Any]:
    """With an underscore, so that no input is taken for an option."""
    from yieldline.formulas.evaluation import split_pairs

    return {f"{name}_": text for name, text in split_pairs(pairs or []).items()}
