"""Print a pin for the oldest version of each library that settings.ini allows a user."""

import re
from configparser import ConfigParser
from pathlib import Path

KEYS = ("requirements", "anndata_requirements", "xlsx_requirements", "parquet_requirements")

if __name__ == "__main__":
    parser = ConfigParser()
    parser.read(Path(__file__).parents[1] / "settings.ini", encoding="utf-8")
    for key in KEYS:
        for name, floor in re.findall(r"([\w-]+)>=([0-9.]+)", parser["DEFAULT"][key]):
            print(f"{name}=={floor}")
