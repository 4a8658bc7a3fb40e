from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import Endpoint, PublicEndpoint
from core.commission.models import Commission
from core.commission.selectors import the_commission
from core.commission.services import CommissionDetails, save_commission


class CommissionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Commission
        fields = ["name", "local_name", "address", "place"]


class SettingsSerializer(CommissionSerializer):
    class Meta(CommissionSerializer.Meta):
        fields = list(CommissionDetails.model_fields)


class ReadCommission(PublicEndpoint):
    @extend_schema(responses=CommissionSerializer)
    def get(self, request: Request) -> Response:
        return self.give(CommissionSerializer, the_commission())


class EditCommission(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(responses=SettingsSerializer)
    def get(self, request: Request) -> Response:
        return self.give(SettingsSerializer, the_commission())

    @extend_schema(request=CommissionDetails, responses=SettingsSerializer)
    def put(self, request: Request) -> Response:
        """The roles that need a sign-in code stay as they are unless they are given."""
        kept = {"second_factor_roles": the_commission().second_factor_roles}
        return self.give(SettingsSerializer, save_commission(self.actor, {**kept, **self.body}))


urlpatterns = [
    path("public/commission/", ReadCommission.as_view(), name="public-commission"),
    path("commission/", EditCommission.as_view(), name="commission"),
]
