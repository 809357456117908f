package io.liverecord.sample.api;

import io.liverecord.Viewer;
import io.liverecord.sample.accounts.SignIn;
import io.liverecord.sample.shop.Users;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.io.InputStream;

/** The page's sign-in form. */
@RequestScoped
@Path("session")
public class SessionResource {
    @Inject
    private HttpServletRequest request;

    @Inject
    private SignIn signIn;

    @Inject
    private Viewer viewer;

    @Inject
    private Users users;

    @GET
    @Produces(ShopApplication.JSON)
    public String whoAmI() {
        if (!viewer.isSignedIn()) {
            return "null";
        }
        return Json.createObjectBuilder()
                .add("id", users.named(viewer.name()).getId())
                .add("name", viewer.name())
                .add("admin", viewer.hasRole("admin"))
                .build()
                .toString();
    }

    @POST
    public void signIn(InputStream body) {
        JsonObject form = Body.read(body).single();
        if (!signIn.begin(request, form.getString("name", ""), form.getString("password", ""))) {
            throw ApiError.of(403, "forbidden", "Wrong name or password.");
        }
    }

    @DELETE
    public void signOut() {
        signIn.end(request);
    }
}
