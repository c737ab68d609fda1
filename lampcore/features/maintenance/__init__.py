"""From lamps' decay rates to the best plan for replacing them (Ikuzwe, Xia and Ye, 2019, with cohorts)."""
