"""The full reference for each work that a methods section can cite."""

from __future__ import annotations

from collections.abc import Iterable

REFERENCES = {
    "Aalen and Johansen 1978": "Aalen OO, Johansen S (1978). An empirical transition matrix for "
    "non-homogeneous Markov chains based on censored observations. Scand J Stat 5, 141-150.",
    "Al Rahwanji et al. 2026": "Al Rahwanji MJ, Xu S, Walter NP, Vreeken J (2026). Discovering "
    "subgroups with exceptional survival characteristics. arXiv:2602.22179.",
    "Anderson, Cain and Gelber 1983": "Anderson JR, Cain KC, Gelber RD (1983). Analysis of "
    "survival by tumor response. J Clin Oncol 1, 710-719.",
    "Besag and Clifford 1991": "Besag J, Clifford P (1991). Sequential Monte Carlo p-values. "
    "Biometrika 78, 301-304.",
    "Binder 1992": "Binder DA (1992). Fitting Cox's proportional hazards models from survey data. "
    "Biometrika 79, 139-147.",
    "Cox 1972": "Cox DR (1972). Regression models and life-tables. J R Stat Soc B 34, 187-220.",
    "Efron and Tibshirani 1997": "Efron B, Tibshirani R (1997). Improvements on cross-validation: "
    "the .632+ bootstrap method. J Am Stat Assoc 92, 548-560.",
    "Fine and Gray 1999": "Fine JP, Gray RJ (1999). A proportional hazards model for the "
    "subdistribution of a competing risk. J Am Stat Assoc 94, 496-509.",
    "Geskus 2011": "Geskus RB (2011). Cause-specific cumulative incidence estimation and the Fine "
    "and Gray model under both left truncation and right censoring. Biometrics 67, 39-49.",
    "Goeman et al. 2005": "Goeman JJ, Oosting J, Cleton-Jansen AM, Anninga JK, van Houwelingen HC "
    "(2005). Testing association of a pathway with survival using gene expression data. "
    "Bioinformatics 21, 1950-1957.",
    "Gönen and Heller 2005": "Gönen M, Heller G (2005). Concordance probability and "
    "discriminatory power in proportional hazards regression. Biometrika 92, 965-970.",
    "Harrell et al. 1982": "Harrell FE, Califf RM, Pryor DB, Lee KL, Rosati RA (1982). Evaluating "
    "the yield of medical tests. JAMA 247, 2543-2546.",
    "Kaplan and Meier 1958": "Kaplan EL, Meier P (1958). Nonparametric estimation from incomplete "
    "observations. J Am Stat Assoc 53, 457-481.",
    "Kish 1965": "Kish L (1965). Survey Sampling. Wiley.",
    "Kline and Santos 2012": "Kline P, Santos A (2012). A score based approach to wild bootstrap "
    "inference. J Econom Methods 1, 23-41.",
    "Lin and Wei 1989": "Lin DY, Wei LJ (1989). The robust inference for the Cox proportional "
    "hazards model. J Am Stat Assoc 84, 1074-1078.",
    "Mammen 1993": "Mammen E (1993). Bootstrap and wild bootstrap for high dimensional linear "
    "models. Ann Stat 21, 255-285.",
    "Miettinen 1976": "Miettinen O (1976). Estimability and estimation in case-referent studies. "
    "Am J Epidemiol 103, 226-235.",
    "Saxena and Alam 1982": "Saxena KML, Alam K (1982). Estimation of the non-centrality parameter "
    "of a chi squared distribution. Ann Stat 10, 1012-1016.",
    "Simon et al. 2011": "Simon RM, Subramanian J, Li MC, Menezes S (2011). Using "
    "cross-validation to evaluate predictive accuracy of survival risk classifiers based on "
    "high-dimensional data. Brief Bioinform 12, 203-214.",
    "Stefansson, Kim and Hsu 1988": "Stefansson G, Kim WC, Hsu JC (1988). On confidence sets in "
    "multiple comparisons. Statistical Decision Theory and Related Topics IV, volume 2. Springer.",
    "Sullivan, Massaro and D'Agostino 2004": "Sullivan LM, Massaro JM, D'Agostino RB (2004). "
    "Presentation of multivariate data for clinical use: the Framingham Study risk score "
    "functions. Stat Med 23, 1631-1660.",
    "van Houwelingen and le Cessie 1990": "van Houwelingen JC, le Cessie S (1990). Predictive "
    "value of statistical models. Stat Med 9, 1303-1325.",
    "Westfall and Young 1993": "Westfall PH, Young SS (1993). Resampling-Based Multiple Testing. "
    "Wiley.",
    "Wiens 2003": "Wiens BL (2003). A fixed sequence Bonferroni procedure for testing multiple "
    "endpoints. Pharm Stat 2, 211-215.",
    "Wolbers et al. 2009": "Wolbers M, Koller MT, Witteman JCM, Steyerberg EW (2009). Prognostic "
    "models with competing risks: methods and application to coronary risk prediction. "
    "Epidemiology 20, 555-561.",
    "Zhang and Zhang 2011": "Zhang X, Zhang MJ (2011). SAS macros for estimation of direct "
    "adjusted cumulative incidence curves under proportional subdistribution hazards models. "
    "Comput Methods Programs Biomed 101, 87-93.",
    "Zhang et al. 2007": "Zhang X, Loberiza FR, Klein JP, Zhang MJ (2007). A SAS macro for "
    "estimation of direct adjusted survival curves based on a stratified Cox regression model. "
    "Comput Methods Programs Biomed 88, 95-101.",
}


def references_in(paragraphs: Iterable[str]) -> list[str]:
    """Of the works that they cite by these keys, in alphabetical order."""
    text = " ".join(paragraphs)
    return [reference for key, reference in REFERENCES.items() if key in text]
