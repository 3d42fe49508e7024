"""How often pathfit --audit is right, in simulated drives. Writes audit-results.csv here."""

import numpy as np
from measure import row, write_rows
from simulated_drive import try_audit

DRIVES = 20

if __name__ == "__main__":
    outcomes = [try_audit(seed) for seed in range(100, 100 + DRIVES)]
    write_rows(
        "audit-results.csv",
        [
            row(
                "turned sectors found within 10 degrees: %",
                float(100 * np.mean(np.array([o.turn_errors for o in outcomes]) <= 10)),
                ">= 90",
            ),
            row("crossed pairs named: %", float(100 * np.mean([o.pairs_named for o in outcomes])), ">= 90"),
            row("right sectors accused: %", float(100 * np.mean([o.accused for o in outcomes])), "<= 5"),
        ],
    )
