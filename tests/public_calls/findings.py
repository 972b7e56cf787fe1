import pandas as pd

MEANINGFUL = {"plot.findings": {"one event", "constant", "surrogates"}}


def plots(year):
    row = {"question": "Is it rarer?", "region": "tibet", "verdict": "undecided"}
    row |= {"estimate": 0.8, "low": 0.4, "high": 1.6, "no_effect": 1.0, "claimed": 0.5}
    return {"findings": {"table": pd.DataFrame([row] * 6)}}
