package io.liverecord.it.extra.data;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.List;

/** Has no transaction of its own, as most callers of a repository have not. */
@RequestScoped
@Path("posters")
public class PosterResource {
    @Inject
    private Posters posters;

    @POST
    @Path("{method}/{first}/{second}")
    public void call(
            @PathParam("method") String method, @PathParam("first") String first, @PathParam("second") String second) {
        switch (method) {
            case "insert" -> posters.insert(new Poster(first, second));
            case "save" -> posters.save(new Poster(first, second));
            case "saveAll" -> posters.saveAll(List.of(new Poster(first, "all"), new Poster(second, "all")));
            case "update" -> posters.update(new Poster(first, second));
            case "rename" -> posters.rename(first, second);
            case "delete" -> posters.delete(new Poster(first, second));
            case "deleteById" -> posters.deleteById(first);
            case "withdraw" -> posters.withdraw(first);
            default -> throw new IllegalArgumentException(method);
        }
    }
}
