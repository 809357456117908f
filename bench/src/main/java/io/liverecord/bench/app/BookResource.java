package io.liverecord.bench.app;

import io.liverecord.sample.shop.Book;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;

@ApplicationScoped
@Path("")
@Produces(MediaType.APPLICATION_JSON)
public class BookResource {
    @Inject
    private Books books;

    @Inject
    private Instance<Push> pushBeans;

    private List<Push> pushes;

    @PostConstruct
    void findPushes() {
        pushes = pushBeans.stream().toList();
    }

    /** What the launcher waits for. */
    @GET
    @Path("session")
    public String ready() {
        return "{}";
    }

    @GET
    @Path("books")
    public List<Listing> list(@QueryParam("last") long lastId) {
        return books.list(lastId);
    }

    @PATCH
    @Path("books/{id}")
    public void update(@PathParam("id") long id, JsonObject body) {
        Book book = books.setStock(id, body.getInt("stock"));
        pushes.forEach(push -> push.committed(book));
    }

    @PATCH
    @Path("books")
    public void updateMany(@QueryParam("last") long lastId, JsonObject body) {
        books.setStockUpTo(lastId, body.getInt("stock"));
    }
}
