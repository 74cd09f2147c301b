"""Writes the reference values in scipy.json: python3 scipy_values.py > scipy.json

SciPy gives the statistics and p-values. What it lacks is worked out here by
another route than the Go code takes: design matrices, eigenvalues, listed pairs.
"""

import json
from typing import Callable

import numpy as np
import scipy
from scipy import linalg, optimize, stats

Array = np.ndarray
Values = dict[str, float]
rng = np.random.default_rng(2016)
cases: list[str] = []


def draw(n: int, mean: float = 0, sd: float = 1, digits: int = 5) -> Array:
    return rng.normal(mean, sd, n).round(digits)


def add(test: str, samples: list[Array], alpha: float, want: Values, extra: float = 0) -> None:
    cases.append(json.dumps({
        "test": test, "alpha": alpha, "extra": extra,
        "want": {k: float(f"{v:.12g}") for k, v in want.items()},
        "samples": [x.tolist() for x in samples],
    }))


def t_values(result, estimate: float, df: float, alpha: float) -> Values:
    low, high = stats.t.interval(1 - alpha, df, estimate, estimate / result[0])
    return dict(Estimate=estimate, Low=low, High=high, Statistic=result[0], P=result[1], DF=df)


def shift(pairs: Array, p_at: Callable[[float], float], alpha: float) -> Values:
    """Inverts SciPy's test by trying it between every two neighbouring pairs."""
    edges = np.unique(pairs.round(9))
    kept = [i for i in range(len(edges) - 1) if p_at((edges[i] + edges[i + 1]) / 2) >= alpha]
    return dict(Estimate=np.median(pairs), Low=edges[kept[0]], High=edges[kept[-1] + 1])


def ols(design: Array, y: Array, alpha: float) -> Values:
    beta, residual, *_ = linalg.lstsq(design, y)
    df = len(y) - design.shape[1]
    t = beta[0] / np.sqrt(residual / df * linalg.inv(design.T @ design)[0, 0])
    return t_values((t, 2 * stats.t.sf(abs(t), df)), beta[0], df, alpha)


def bounds(cdf: Callable[[float], float], effect: Callable[[float], float], alpha: float) -> Values:
    def solve(target: float) -> float:
        if cdf(1e-9) < target:
            return 0
        return min(1, effect(optimize.brentq(lambda x: cdf(x) - target, 1e-9, 2e4)))
    return dict(Low=solve(1 - alpha / 2), High=solve(alpha / 2))


def f_values(f: float, df: float, error_df: float, n: int, alpha: float, eps: float = 1) -> Values:
    return dict(
        Estimate=max(0, df * (f - 1) / (df * (f - 1) + n)), Statistic=f,
        P=stats.f.sf(f, df * eps, error_df * eps), DF=df * eps, ErrorDF=error_df * eps,
        **bounds(lambda x: stats.ncf.cdf(f, df * eps, error_df * eps, x * eps), lambda x: x / (x + n), alpha))


def chi_values(result, df: int, span: int, alpha: float) -> Values:
    return dict(
        Estimate=max(0, (result[0] - df) / span), Statistic=result[0], P=result[1], DF=df,
        **bounds(lambda x: stats.ncx2.cdf(result[0], df, x), lambda x: x / span, alpha))


def unpaired(a: Array, b: Array, alpha: float) -> None:
    na, nb, va, vb, d = len(a), len(b), a.var(ddof=1), b.var(ddof=1), a.mean() - b.mean()
    student, df = stats.ttest_ind(a, b), na + nb - 2
    g = student[0] * np.sqrt(1 / na + 1 / nb) * (1 - 3 / (4 * df - 1))
    add("Student", [a, b], alpha, dict(t_values(student, d, df, alpha), EffectSize=g))

    welch = stats.ttest_ind(a, b, equal_var=False)
    df = (va / na + vb / nb) ** 2 / ((va / na) ** 2 / (na - 1) + (vb / nb) ** 2 / (nb - 1))
    g_df = (na - 1) * (nb - 1) * (va + vb) ** 2 / ((nb - 1) * va**2 + (na - 1) * vb**2)
    g = d / np.sqrt((va + vb) / 2) * (1 - 3 / (4 * g_df - 1))
    add("Welch", [a, b], alpha, dict(t_values(welch, d, df, alpha), EffectSize=g))

    t, p = min(stats.ttest_ind(a + 1.5, b, equal_var=False, alternative="greater"),
               stats.ttest_ind(b + 1.5, a, equal_var=False, alternative="greater"))
    want = dict(t_values(welch, d, df, 2 * alpha), P=p, Statistic=t)
    add("Equivalence", [a, b], alpha, want, 1.5)

    u, pairs = stats.mannwhitneyu(a, b), np.subtract.outer(a, b).ravel()
    want = dict(Estimate=np.median(pairs), Statistic=u[0], P=u[1], EffectSize=np.sign(pairs).mean())
    if len({*a, *b}) == na + nb:
        want |= shift(pairs, lambda x: stats.mannwhitneyu(a - x, b)[1], alpha)
    add("MannWhitney", [a, b], alpha, want)

    xa, xb = (a + draw(na, 70)).round(3), (b + draw(nb, 71)).round(3)
    design = np.c_[np.r_[np.ones(na), np.zeros(nb)], np.ones(na + nb), np.r_[xa, xb]]
    add("Adjusted", [a, b, xa, xb], alpha, ols(design, np.r_[a, b], alpha))


def matched(a: Array, b: Array, alpha: float) -> None:
    n, d = len(a), a - b
    t = stats.ttest_rel(a, b)
    add("Paired", [a, b], alpha, dict(t_values(t, d.mean(), n - 1, alpha), EffectSize=t[0] / np.sqrt(n)))
    add("OneSample", [a], alpha, t_values(stats.ttest_1samp(a, 0.3), a.mean() - 0.3, n - 1, alpha), 0.3)

    p = max(stats.ttest_1samp(d, -1.5, alternative="greater")[1], stats.ttest_1samp(d, 1.5, alternative="less")[1])
    want = dict(t_values(t, d.mean(), n - 1, 2 * alpha), P=p, Statistic=stats.t.isf(p, n - 1))
    add("EquivalencePaired", [a, b], alpha, want, 1.5)

    walsh, nonzero = (np.add.outer(d, d) / 2)[np.triu_indices(n)], d[d != 0]
    ranks = stats.rankdata(abs(nonzero))
    want = dict(Estimate=np.median(walsh), Statistic=ranks[nonzero > 0].sum(),
                EffectSize=ranks @ np.sign(nonzero) / ranks.sum())
    if len(set(abs(nonzero))) == n:
        want |= shift(walsh, lambda x: stats.wilcoxon(d - x)[1], alpha) | dict(P=stats.wilcoxon(d)[1])
    elif n <= 13:
        want["P"] = stats.permutation_test(
            [np.sign(nonzero) * ranks], np.sum, permutation_type="samples", n_resamples=np.inf).pvalue
    else:
        want["P"] = stats.wilcoxon(d, method="approx")[1]
    add("Wilcoxon", [a, b], alpha, want)

    r = stats.pearsonr(a, b)
    low, high = r.confidence_interval(1 - alpha)
    add("Pearson", [a, b], alpha, dict(Estimate=r[0], P=r[1], Low=low, High=high))
    rho, p = stats.spearmanr(a, b)
    low, high = np.tanh(stats.norm.interval(1 - alpha, np.arctanh(rho), np.sqrt((1 + rho**2 / 2) / (n - 3))))
    add("Spearman", [a, b], alpha, dict(Estimate=rho, P=p, Low=low, High=high))

    xa, xb = (a + draw(n, 72)).round(3), (b + draw(n, 70)).round(3)
    add("AdjustedPaired", [a, b, xa, xb], alpha, ols(np.c_[np.ones(n), xa - xb], d, alpha))


def several_groups(groups: list[Array], alpha: float) -> None:
    k, n = len(groups), np.array([len(g) for g in groups])
    add("ANOVA", groups, alpha, f_values(stats.f_oneway(*groups)[0], k - 1, n.sum() - k, n.sum(), alpha))
    add("KruskalWallis", groups, alpha, chi_values(stats.kruskal(*groups), k - 1, n.sum() - k, alpha))

    errors, contrasts = np.array([stats.sem(g) ** 2 for g in groups]), linalg.helmert(k)
    means = contrasts @ [g.mean() for g in groups]
    wald = means @ linalg.solve(contrasts @ np.diag(errors) @ contrasts.T, means)
    h = ((1 - 1 / errors / (1 / errors).sum()) ** 2 / (n - 1)).sum()
    f = wald / (k - 1 + 2 * (k - 2) * h / (k + 1))
    add("WelchANOVA", groups, alpha, f_values(f, k - 1, (k * k - 1) / (3 * h), n.sum(), alpha))


def several_conditions(conditions: list[Array], alpha: float) -> None:
    k, n = len(conditions), len(conditions[0])
    scores = linalg.helmert(k) @ np.array(conditions)
    spread = linalg.eigvalsh(np.cov(scores))
    f, eps = n * (scores.mean(1) ** 2).sum() / spread.sum(), spread.sum() ** 2 / (k - 1) / (spread**2).sum()
    add("RepeatedANOVA", conditions, alpha, f_values(f, k - 1, (k - 1) * (n - 1), n * k, alpha, eps))
    add("Friedman", conditions, alpha, chi_values(stats.friedmanchisquare(*conditions), k - 1, (k - 1) * (n - 1), alpha))


for na, nb, mean, digits, alpha in [(5, 6, 1, 5, 0.05), (8, 20, -2, 5, 0.01), (15, 15, 0.8, 5, 0.05),
                                    (7, 8, 1, 0, 0.05), (26, 12, 9, 0, 0.005)]:
    unpaired(draw(na, mean, 2, digits), draw(nb, 0, 1, digits), alpha)
for n, mean, digits, alpha in [(7, 1, 5, 0.05), (26, -0.7, 5, 0.005), (51, 0.2, 5, 0.05),
                               (12, 0.8, 0, 0.05), (30, 0.5, 0, 0.1)]:
    base = draw(n, 0, 1.5, digits)
    matched((base + draw(n, mean, 1, digits)).round(digits), base, alpha)
for ns, step, digits, alpha in [((6, 9, 12), 1.5, 5, 0.05), ((10,) * 4, 0.2, 0, 0.05), ((20, 15, 12), 20, 5, 0.01)]:
    several_groups([draw(n, i * step, 1 + i / 2, digits) for i, n in enumerate(ns)], alpha)
    base = draw(ns[0], 0, 3, digits)
    several_conditions([(base + draw(ns[0], i * step, 1 + i, digits)).round(digits) for i in range(len(ns))], alpha)

print(f'{{"scipy": "{scipy.__version__}", "cases": [\n' + ",\n".join(cases) + "\n]}")
