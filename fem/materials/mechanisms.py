"""The mechanisms that `[analysis] without` can switch off, to see what each is worth."""

MECHANISMS = {
    "compression-softening": "Cracked concrete is weaker in compression",
    "averaging": "Softening follows the opening averaged over a fixed length, not over one element",
    "critical-crack": "The load ends where the weakest inclined crack can carry no more",
    "confinement": "Concrete squeezed both ways, as under a plate, is stronger",
    "tension-stiffening": "Concrete near bonded steel carries tension between cracks",
    "strand-slip": "Strands slip, so that transfer and anchorage come from bond",
    "bar-slip": "Stirrups and bars slip between their anchored ends",
    "bond-splitting": "A crack along the steel weakens its bond",
}
OTHER_NAMES = {"interlock": "critical-crack"}  # interlock limits the shear through the critical crack alone
