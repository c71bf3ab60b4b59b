export default { grid: { params: { url: 'sample.lance' }, height: 640 } };
