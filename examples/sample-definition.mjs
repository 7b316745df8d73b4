// A made-up shop. From the project's root:
//   npm run -s sample -- --definition examples/sample-definition.mjs --rows 500 --out drive
// The file imports nothing, so a copy of it works from any folder.

const PRODUCTS = {
  K1: { name: 'Kettle', price: 39.9 },
  T2: { name: 'Toaster', price: 54.5 },
  B3: { name: 'Blender', price: 89 },
};
const CODES = Object.keys(PRODUCTS);
const DOLLARS = { format: 'CURRENCY:$#,##0.00' };

export default (f) => ({
  id: 'shop',
  title: 'Shop',
  sheets: [
    {
      name: 'Products',
      rows: CODES.length,
      columns: {
        Code: f.cycle(CODES),
        Product: ({ row }) => f.lookUp(PRODUCTS, row.Code).name,
        Cost: f.column(({ row }) => f.round(f.lookUp(PRODUCTS, row.Code).price * row.Share, 0.01), DOLLARS),
        Share: f.column(f.decimal(0.4, 0.7), { helper: true }),
      },
    },
    {
      name: 'Orders',
      columns: {
        Order: f.unique(f.template('AA-######')),
        Placed: f.dateTime('2024-01-01', '2024-12-31'),
        Customer: f.fullName(),
        Email: f.email('Customer'),
        'Customer key': f.digest(['Email'], 12),
        Code: f.pick(CODES, [5, 3, 2]),
        Quantity: f.map(f.scaled(f.pareto(2), 1, 40), Math.round),
        Total: f.column(
          ({ row }) => f.round(f.lookUp(PRODUCTS, row.Code).price * row.Quantity, 0.01),
          DOLLARS,
        ),
        Note: f.oneIn(20, 'Gift wrap'),
      },
    },
  ],
});
