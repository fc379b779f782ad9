from django.db import models


class LoginPolicy(models.Model):
    """The installation's one row of login rules. Without it, nothing is required."""

    second_factor_required = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_login_policy")]

    def __str__(self) -> str:
        return "login policy"
