"""From lamps' decay rates to the best plan for replacing them [Ikuzwe], with cohorts."""
