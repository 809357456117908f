package io.liverecord.sample.api;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.Provider;
import java.util.Set;

/** Writes need a signed-in caller. Their bodies must be declared as JSON, which another site's page cannot do unasked. */
@Provider
public class WriteGuard implements ContainerRequestFilter {
    private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");

    @Override
    public void filter(ContainerRequestContext request) {
        if (READS.contains(request.getMethod())) {
            return;
        }
        boolean forSession =
                request.getUriInfo().getPathSegments().get(0).getPath().equals("session");
        if (!forSession && request.getSecurityContext().getUserPrincipal() == null) {
            Response.ResponseBuilder refusal = ApiError.response(401, "unauthorized", "Sign in to write.");
            // A browser would answer a challenge with its own dialog, in place of the page's form.
            if (request.getHeaderString("Sec-Fetch-Site") == null) {
                refusal.header("WWW-Authenticate", "Basic realm=\"bookshop\"");
            }
            request.abortWith(refusal.build());
        } else if (!request.getMethod().equals("DELETE") && !isJson(request.getMediaType())) {
            request.abortWith(ApiError.response(415, "bad_request", "Send Content-Type: application/json.")
                    .build());
        }
    }

    private static boolean isJson(MediaType type) {
        return type != null
                && type.getType().equalsIgnoreCase("application")
                && type.getSubtype().equalsIgnoreCase("json");
    }
}
