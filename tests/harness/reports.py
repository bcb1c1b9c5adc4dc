"""Read what gpgcd report prints."""
import csv
import io


def table(gpgcd, *arguments):
    """The rows of report --csv, as dictionaries."""
    return list(csv.DictReader(io.StringIO(gpgcd("report", *arguments, "--csv").stdout)))


def total(rows, name):
    return sum(int(row[name]) for row in rows)
