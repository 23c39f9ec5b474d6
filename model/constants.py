"""The constants of the nonlinear model. docs/theory.md and docs/critical-crack.md give their formulas and sources."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from girderlab.model.fields import Length, Strength, Table, not_truth

Number = Annotated[float, BeforeValidator(not_truth), Field(ge=0, le=10_000)]
Factor = Annotated[Number, Field(ge=0.01)]
Share = Annotated[Number, Field(le=1)]


class Constants(Table):
    """For research: the published accuracy is for the defaults. Plain numbers belong to formulas in N, mm and MPa."""

    poisson: Number = Field(default=0.2, le=0.3, description="Poisson's ratio.")
    cracking_loss: Number = Field(
        default=0.8, le=0.95, description="Share of ft lost under a compression of fc the other way."
    )
    fracture_energy: Factor = Field(default=1.0, description="Multiplies Gf.")
    crushing_energy: Factor = Field(default=8.8, description="Times √fc.")
    tension_left: Number = Field(default=0.002, ge=1e-4, le=0.2, description="Share of ft that always stays.")
    compression_left: Share = Field(default=0.1, ge=0.01, description="Share of fc that always stays.")

    softening: Number = Field(default=170.0, description="Times the opening strain.")
    softening_onset: Number = Field(default=0.2, description="Taken from that product.")
    brittle_strength: Strength = Field(default=45.0, description="Stronger concrete softens faster.")
    averaging_radius: Length = Field(default=100.0, description="Where the weights reach zero.")
    confinement: Number = Field(default=3.65, ge=3, le=10, description="In Kupfer's envelope.")

    stiffening: Number = Field(default=3.6, description="In Bentz's root.")
    stiffening_reach: Factor = Field(default=7.5, le=30, description="Bar diameters.")
    smooth_grip: Share = Field(default=0.5, description="Share of a ribbed bar that smooth steel counts for.")
    interlock: Number = Field(default=0.18, description="Times √fc, in the MCFT's check at a crack.")
    least_spacing: Length = Field(default=50.0, description="Of cracks.")
    spacing_factor: Number = Field(default=0.4, description="Times the bond parameter m.")
    widest_spacing: Length = Field(default=300.0, description="Of cracks.")

    strand_bond: Factor = Field(default=3.0, description="Bond stress at no slip.")
    strand_bond_slip: Number = Field(default=0.4, description="Its gain for each mm of slip.")
    strand_bond_wedge: Number = Field(
        default=0.004, le=0.05, description="Its gain for each MPa that the strand has lost."
    )
    strand_bond_thinning: Number = Field(
        default=0.001, le=0.05, description="Its loss for each MPa that the strand has gained."
    )
    strand_bond_concrete: Strength = Field(default=45.0, description="The strength at which these hold.")
    ribbed_bond: Factor = Field(default=2.5, description="Highest bond stress over √fc.")
    plain_bond: Factor = Field(default=0.3, description="The same of a plain bar.")
    bond_splitting: Number = Field(default=1.2, description="Share of bond lost for each mm of crack along the steel.")
    bond_left: Share = Field(default=0.1, ge=0.01, description="Share that always stays.")

    crack_interlock: Factor = Field(default=2.8, description="Stress that a closed crack carries.")
    crack_opening: Number = Field(default=150.0, description="Its fall with the chord's strain.")
    crack_head: Number = Field(default=9.1, description="Stress at the head of an upright crack.")
    crack_head_opening: Number = Field(default=290.0, description="Its fall with the strain.")
    crack_plate: Number = Field(default=2.4, description="Its gain with the plates' length.")
    crack_reach: Factor = Field(default=2.75, description="Depths of run that halve it.")
    crack_smooth: Number = Field(default=0.41, description="β of strand, wire and plain bars.")
    crack_decompression: Number = Field(default=1.9, description="Times Mp, where the chord starts to open.")
    crack_flanges: Share = Field(default=0.15, description="Share of Af that counts.")
    crack_drape: Number = Field(default=3.1, le=10, description="Power of d0/d.")
    crack_stirrups: Number = Field(default=0.81, description="Share of Vs that counts.")
    crack_arching: Number = Field(
        default=0.205, description="Share of the prestress along the crack that carries shear."
    )
    crack_width: Length = Field(default=0.5, description="At which stirrups are stressed; not fitted.")

    @property
    def changed(self) -> list[str]:
        """The names of those that differ from the default by more than the rounding of a unit."""
        fields = Constants.model_fields.items()
        return [name for name, field in fields if abs(getattr(self, name) - field.default) > 1e-9 * field.default]

    @property
    def warnings(self) -> list[str]:
        """One, if any was changed."""
        names = ", ".join(f"`{name}`" for name in self.changed)
        return [f"The model's constants were changed: {names}."] if names else []
