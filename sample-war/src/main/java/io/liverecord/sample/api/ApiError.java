package io.liverecord.sample.api;

import jakarta.json.Json;
import jakarta.json.JsonObjectBuilder;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;

/** Refusals, in the shape that LiveRecord's own routes use. Throwing one rolls the transaction back. */
final class ApiError {
    private ApiError() {}

    static WebApplicationException badRequest(String message) {
        return of(400, "bad_request", message);
    }

    static WebApplicationException notFound(String model, long id) {
        return of(404, "not_found", "There is no " + model + " " + id + ".");
    }

    static WebApplicationException invalid(Map<String, List<String>> fields) {
        List<String> sentences = fields.entrySet().stream()
                .map(field -> field.getKey() + " " + String.join(" and ", field.getValue()) + ".")
                .toList();
        JsonObjectBuilder error =
                error("invalid", String.join(" ", sentences)).add("fields", Json.createObjectBuilder(fields));
        return new WebApplicationException(response(422, error).build());
    }

    static WebApplicationException of(int status, String code, String message) {
        return new WebApplicationException(response(status, code, message).build());
    }

    static Response.ResponseBuilder response(int status, String code, String message) {
        return response(status, error(code, message));
    }

    private static JsonObjectBuilder error(String code, String message) {
        return Json.createObjectBuilder().add("code", code).add("message", message);
    }

    private static Response.ResponseBuilder response(int status, JsonObjectBuilder error) {
        String body = Json.createObjectBuilder().add("error", error).build().toString();
        return Response.status(status).type(ShopApplication.JSON).entity(body);
    }
}
