from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts import second_factor, services
from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.accounts.schemas import OrganisationDetails, PersonDetails, TokenRequest
from core.accounts.selectors import OrganisationFilter, PersonFilter
from core.api.views import Endpoint, ListEndpoint, Reply


class PersonSerializer(serializers.ModelSerializer):
    roles = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = User
        fields = ["id", "username", "name", "email", "roles", "organisation", "is_active", "last_login"]


class OrganisationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ["id", "name", "address"]


class TokenSerializer(serializers.Serializer):
    key = serializers.CharField(source="token_key")
    created = serializers.DateTimeField()
    expiry = serializers.DateTimeField()


class NewToken(Reply):
    key: str
    token: str
    expiry: datetime


class Invitation(Reply):
    link: str


class Me(Endpoint):
    @extend_schema(responses=PersonSerializer)
    def get(self, request: Request) -> Response:
        """Who this token or session belongs to."""
        return self.give(PersonSerializer, self.actor)


class Tokens(Endpoint):
    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(TokenSerializer(AuthToken.objects.filter(user=self.actor).order_by("created"), many=True).data)

    @extend_schema(request=TokenRequest, responses={201: NewToken})
    def post(self, request: Request) -> Response:
        """The token is shown this once. It needs a session, so that a stolen token cannot renew itself."""
        if request.auth:
            raise PermissionDenied("A token cannot make another. Sign in, and create it on your account page.")
        token, secret = services.create_token(self.actor, self.body)
        return NewToken(key=token.token_key, token=secret, expiry=token.expiry).response(201)


class Token(Endpoint):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, key: str) -> Response:
        services.revoke_token(self.actor, get_object_or_404(AuthToken, user=self.actor, token_key=key))
        return Response(status=204)


class People(ListEndpoint):
    roles = (Role.ADMINISTRATOR,)
    queryset = User.objects.prefetch_related("grants")
    serializer_class = PersonSerializer
    filterset_class = PersonFilter

    @extend_schema(request=PersonDetails, responses={201: PersonSerializer})
    def post(self, request: Request) -> Response:
        return self.give(PersonSerializer, services.add_person(self.actor, self.body), 201)


class Person(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(request=PersonDetails, responses=PersonSerializer)
    def put(self, request: Request, pk: int) -> Response:
        return self.give(
            PersonSerializer, services.change_person(self.actor, get_object_or_404(User, pk=pk), self.body)
        )


class Invite(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(request=None, responses=Invitation)
    def post(self, request: Request, pk: int) -> Response:
        """A link at which the person chooses a password."""
        person = get_object_or_404(User, pk=pk, is_active=True)
        return Invitation(link=services.invite(self.actor, person)).response()


class SecondFactor(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """For someone who has lost their phone."""
        second_factor.remove(self.actor, get_object_or_404(User, pk=pk))
        return Response(status=204)


class Organisations(ListEndpoint):
    roles = (Role.ADMINISTRATOR,)
    queryset = Organisation.objects.all()
    serializer_class = OrganisationSerializer
    filterset_class = OrganisationFilter

    @extend_schema(request=OrganisationDetails, responses={201: OrganisationSerializer})
    def post(self, request: Request) -> Response:
        return self.give(OrganisationSerializer, services.save_organisation(self.actor, self.body), 201)


class OneOrganisation(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(request=OrganisationDetails, responses=OrganisationSerializer)
    def put(self, request: Request, pk: int) -> Response:
        saved = services.save_organisation(self.actor, self.body, get_object_or_404(Organisation, pk=pk))
        return self.give(OrganisationSerializer, saved)


urlpatterns = [
    path("me/", Me.as_view(), name="me"),
    path("me/tokens/", Tokens.as_view(), name="tokens"),
    path("me/tokens/<slug:key>/", Token.as_view(), name="token"),
    path("people/", People.as_view(), name="people"),
    path("people/<int:pk>/", Person.as_view(), name="person"),
    path("people/<int:pk>/invitation/", Invite.as_view(), name="invitation"),
    path("people/<int:pk>/second-factor/", SecondFactor.as_view(), name="second-factor"),
    path("organisations/", Organisations.as_view(), name="organisations"),
    path("organisations/<int:pk>/", OneOrganisation.as_view(), name="organisation"),
]
