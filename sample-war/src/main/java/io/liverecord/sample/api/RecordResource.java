package io.liverecord.sample.api;

import jakarta.inject.Inject;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;

/** The routes that books and reviews have in common. */
public abstract class RecordResource<T> implements Records.Editor<T> {
    @Inject
    private Records records;

    @GET
    @Produces(ShopApplication.JSON)
    public String list() {
        return records.list(model());
    }

    @POST
    @Produces(ShopApplication.JSON)
    public Response post(InputStream body) {
        return Response.status(Response.Status.CREATED)
                .entity(records.create(this, Body.read(body)))
                .build();
    }

    @PATCH
    @Produces(ShopApplication.JSON)
    public String patchAll(InputStream body) {
        return records.update(this, Body.read(body));
    }

    @GET
    @Path("{id}")
    @Produces(ShopApplication.JSON)
    public String get(@PathParam("id") long id) {
        return records.get(model(), id);
    }

    @PATCH
    @Path("{id}")
    @Produces(ShopApplication.JSON)
    public String patch(@PathParam("id") long id, InputStream body) {
        return records.update(this, id, Body.read(body).single());
    }

    @DELETE
    @Path("{id}")
    @Produces(ShopApplication.JSON)
    public String delete(@PathParam("id") long id) {
        return records.delete(this, id);
    }
}
